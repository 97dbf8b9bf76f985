import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';

export const STEEL = { id: 'steel', E: 210e9, G: 81e9, poisson: 0.3, density: 7850, expansion: 1.2e-5 };
const BAR = { id: 'bar', shape: 'rectangle', b: 0.03, h: 0.02 };
export const [A, I] = [6e-4, 2e-8];

export const nodes = (places: Record<string, number[]>) =>
  Object.entries(places).map(([id, at]) => ({ id, at }));

/** Between the nodes that its two letters name. */
export const member = (id: string, more: object = {}) => ({
  id,
  nodes: [...id],
  material: 'steel',
  section: 'bar',
  ...more,
});

export const documentOf = (model: object, analysis: object, before: object[] = [], later: object[] = []) => ({
  format: 'withy',
  version: 1,
  materials: [STEEL],
  sections: [BAR],
  ...model,
  analyses: [...before, { id: 'run', type: 'transient', ...analysis }, ...later],
});

export const run = (...given: Parameters<typeof documentOf>) => solveAll(documentOf(...given)).run;
export const attempt = (...given: Parameters<typeof documentOf>) => runAll(documentOf(...given)).run.result;

/** A mass at `b` on a bar without mass along X: 1 kg and (2π)² N/m, so its period is 1 s. */
export const OMEGA = 2 * Math.PI;
export const K = OMEGA ** 2;
export const oscillator = (loadCases: object[] = [], more: object = {}) => ({
  materials: [{ id: 'steel', E: (100 * K) / A, density: 0, expansion: 1e-5 }],
  nodes: nodes({ a: [0, 0, 0], b: [100, 0, 0] }),
  members: [member('ab', { kind: 'truss' })],
  supports: [
    { node: 'a', fixed: ['ux', 'uy', 'uz'] },
    { node: 'b', fixed: ['uy', 'uz'] },
  ],
  masses: [{ node: 'b', mass: 1 }],
  loadCases,
  ...more,
});

export const pull = (id: string, force: number, time?: object) => ({
  id,
  time,
  loads: [{ type: 'nodal', node: 'b', force: [force, 0, 0] }],
});

/** 2 m long, along X. */
export const cantilever = (loadCases: object[], beam: object = {}, more: object = {}) => ({
  nodes: nodes({ a: [0, 0, 0], b: [2, 0, 0] }),
  members: [member('ab', beam)],
  supports: [{ node: 'a', fixed: DOFS }],
  loadCases,
  ...more,
});

/** The greatest difference between a component of a history and a function of time. */
export const missOf = (time: number[], history: number[][], k: number, exact: (t: number) => number) =>
  Math.max(...history.map((values, i) => Math.abs(values[k] - exact(time[i]))));

export const gapOf = (a: number[][], b: number[][], components = [0, 1, 2]) =>
  Math.max(...a.flatMap((values, i) => components.map((k) => Math.abs(values[k] - b[i][k]))));

export const peakOf = (a: number[][], components = [0, 1, 2]) =>
  Math.max(...a.flatMap((values) => components.map((k) => Math.abs(values[k]))));

export const INTEGRATORS = ['newmark', 'hht', 'generalisedAlpha', 'centralDifference'];
export const GEOMETRIES = ['linear', 'nonlinear'];

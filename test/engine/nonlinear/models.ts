import { expect } from 'vitest';
import { ALL, paperRod } from '../../../src-main/verification/gridshell/models.ts';

export const PIN = ['ux', 'uy', 'uz'];
export const made = { material: 'timber', section: 'rod' };
export const nodesAt = (places) => Object.entries(places).map(([id, at]) => ({ id, at }));
export const near = (value, expected, share = 1e-3) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(share);

/** Euler's load of the strut below. */
export const EULER = (Math.PI ** 2 * 1e5) / 16;

/** 4 m along X between pins, with EIy = 1e5 and EIz = 3e5 N·m², 5 kg/m, and a thrust in case "P". */
export function strut(thrust, analyses, more = []) {
  const model = paperRod(3e5);
  model.materials[0].density = 0.5;
  model.sections[0].A = 10;
  return {
    ...model,
    nodes: nodesAt({ foot: [0, 0, 0], middle: [2, 0, 0], head: [4, 0, 0] }),
    members: ['foot', 'head'].map((id) => ({
      id,
      nodes: id === 'foot' ? [id, 'middle'] : ['middle', id],
      ...made,
    })),
    supports: [
      { node: 'foot', fixed: [...PIN, 'rx'] },
      { node: 'head', fixed: ['uy', 'uz'] },
    ],
    loadCases: [
      { id: 'P', loads: [{ type: 'nodal', node: 'head', force: [-thrust, 0, 0] }] },
      { id: 'Q', loads: more },
    ],
    combinations: [
      { id: 'both', factors: { P: 1, Q: 1 } },
      { id: 'double', factors: { P: 2 } },
    ],
    analyses: analyses.map((analysis) =>
      JSON.parse(JSON.stringify({ type: 'nonlinear', load: 'P', ...analysis })),
    ),
  };
}

/** A space frame with all that linear statics takes, under loads so small that it stays linear. */
export function everything() {
  const beam = (id, more) => ({ id, nodes: [...id], ...made, ...more });
  return {
    format: 'withy',
    version: 1,
    materials: [{ id: 'timber', E: 1e10, G: 7e8, density: 0.5, expansion: 1e-8 }],
    sections: [{ id: 'rod', shape: 'rectangle', b: 0.1, h: 0.2 }],
    nodes: nodesAt({
      ...{ a: [0, 0, 3], b: [4, 0, 3], c: [4, 3, 3], d: [0, 3, 3], e: [4.5, 3.4, 3.3] },
      ...{ p: [0, 0, 0], q: [4, 0, 0], r: [4, 3, 0], s: [0, 3, 0], t: [6, 4, 0] },
    }),
    members: [
      beam('pa', { shear: true, roll: 0.4 }),
      beam('qb', { offsets: { end: [0.1, 0.05, -0.2] } }),
      beam('rc', { releases: { end: ['ry', 'rz'] } }),
      beam('sd', { springs: { start: { ux: 1e7, ry: 2e5 }, end: { uy: 3e5, rx: 1e4, rz: 1e5 } } }),
      beam('ab', { shear: true, releases: { start: ['ry'] } }),
      beam('bc', { releases: { start: ['ux'], end: ['rx', 'ry', 'rz'] }, offsets: { start: [0, 0.2, 0] } }),
      beam('cd', { pretension: 2 }),
      beam('da', { releases: { start: ['rx'], end: ['rx'] } }),
      beam('te', { kind: 'truss', offsets: { end: [0, 0.1, 0] } }),
      beam('pb', { kind: 'cable' }),
      beam('qa', { kind: 'cable' }),
    ],
    rigidLinks: [{ id: 'bracket', nodes: ['e', 'c'] }],
    supports: [
      { node: 'p', fixed: ALL },
      { node: 'q', fixed: ['uy', 'uz', 'rz'], springs: { ux: 1e6, rx: 1e5 }, axes: { x: [2, 1, 1] } },
      { node: 'r', fixed: ALL, compressionOnly: ['uz'] },
      { node: 's', fixed: ALL },
      { node: 't', fixed: PIN },
    ],
    loadCases: [
      {
        id: 'L',
        loads: [
          { type: 'selfWeight' },
          { type: 'nodal', node: 'e', force: [1, -0.5, -2], moment: [0.3, 0, 0.2] },
          { type: 'nodal', node: 'a', force: [2, 0, 0] },
          { type: 'point', member: 'ab', at: 0.37, force: [1, 1, -3], moment: [0.2, 1, -0.6] },
          {
            type: 'distributed',
            member: 'pa',
            axes: 'local',
            start: [0.2, 1, 0],
            end: [0, -0.4, 1],
            from: 0.1,
            to: 0.8,
          },
          { type: 'floor', nodes: ['a', 'b', 'c', 'd'], pressure: [0, 0, -0.4] },
          { type: 'temperature', member: 'cd', change: 20, gradientY: 30, gradientZ: -50 },
          { type: 'temperature', member: 'te', change: 15 },
          { type: 'displacement', node: 'q', values: { uz: -1e-6, rz: 1e-6 } },
          { type: 'displacement', node: 's', values: { ux: 1e-6, ry: 1e-6 } },
        ],
      },
    ],
  };
}

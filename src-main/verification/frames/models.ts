/** Small timber models that the reference cases of frames vary, and the ways in which they are compared. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { DOFS, type Dof } from '../../../src-shared/model/fields.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';
import type { AnalysisResult } from '../../../src-shared/results/results.ts';
import { solveAll, within, type Check } from '../reference.ts';

type Item<List extends 'members' | 'supports' | 'analyses' | 'loadCases'> = NonNullable<
  ModelDocument[List]
>[number];
export type MemberInput = Item<'members'>;
export type SupportInput = Item<'supports'>;
export type LoadInput = NonNullable<Item<'loadCases'>['loads']>[number];
export type Result = Required<AnalysisResult>;

export const [E, G, DENSITY, EXPANSION] = [11e9, 690e6, 420, 5e-6];
export const [B, H, L] = [0.1, 0.2, 3];
export const [A, IY, IZ] = [B * H, (B * H ** 3) / 12, (H * B ** 3) / 12];
/** For sides of 2 to 1 (Timoshenko and Goodier, Theory of Elasticity, §109). */
export const J = 0.22868 * H * B ** 3;

export const FIXED: Dof[] = [...DOFS];
export const PINNED: Dof[] = ['ux', 'uy', 'uz'];

/** Nodes are named "0", "1", … and members "m0", "m1", …. All are of one timber and one rectangle. */
export function timberFrame(
  points: readonly Vector[],
  members: readonly (readonly [number, number, Partial<MemberInput>?])[],
  supports: SupportInput[],
  more: Partial<ModelDocument> = {},
): ModelDocument {
  return {
    format: 'withy',
    version: 1,
    materials: [{ id: 'm', E, G, density: DENSITY, expansion: EXPANSION }],
    sections: [{ id: 's', shape: 'rectangle', b: B, h: H }],
    nodes: points.map((at, i) => ({ id: `${i}`, at: [...at] })),
    members: members.map(([a, b, own], i) => ({
      id: `m${i}`,
      nodes: [`${a}`, `${b}`],
      material: 'm',
      section: 's',
      ...own,
    })),
    supports,
    ...more,
  };
}

/** One member along X, with these directions fixed at its ends. */
export function span(
  start: Dof[],
  end: Dof[],
  member: Partial<MemberInput> = {},
  more: Partial<ModelDocument> = {},
): ModelDocument {
  const supports = [
    { node: '0', fixed: start },
    { node: '1', fixed: end },
  ];
  return timberFrame(
    [
      [0, 0, 0],
      [L, 0, 0],
    ],
    [[0, 1, member]],
    supports,
    more,
  );
}

/** On forks: free to turn about Y and Z at both ends, and to slide along X at the second. */
export const simpleSpan = (member?: Partial<MemberInput>, more?: Partial<ModelDocument>): ModelDocument =>
  span([...PINNED, 'rx'], ['uy', 'uz', 'rx'], member, more);

export const force = (node: number, value: Vector): LoadInput => ({
  type: 'nodal',
  node: `${node}`,
  force: [...value],
});
export const uniform = (member: number, down: number): LoadInput => ({
  type: 'distributed',
  member: `m${member}`,
  start: [0, 0, -down],
});

/** The model with these loads as the case "P", and one analysis "a". */
export const loaded = (
  model: ModelDocument,
  loads: LoadInput[],
  analysis: Item<'analyses'> = { id: 'a', type: 'linear', load: 'P' },
): ModelDocument => ({
  ...model,
  loadCases: [{ id: 'P', loads }],
  analyses: [analysis],
});

export const staticsOf = (model: ModelDocument, ...loads: LoadInput[]): Result =>
  solveAll(loaded(model, loads)).a;

export const factorsOf = (model: ModelDocument, modes: number, ...loads: LoadInput[]): number[] =>
  solveAll(loaded(model, loads, { id: 'a', type: 'buckling', load: 'P', modes })).a.factors;

export const modesOf = (model: ModelDocument, modes: number): Result =>
  solveAll(loaded(model, [], { id: 'a', type: 'modal', modes })).a;

/** Compares lists at their worst entry, with a tolerance relative to the largest expected value. */
export function agree(
  quantity: string,
  computed: number | readonly number[],
  expected: number | readonly number[],
  relative: number = 1e-6,
): Check {
  const [found, wanted] = [[computed].flat(), [expected].flat()];
  if (found.length !== wanted.length)
    return within(`${quantity}, number of values`, found.length, wanted.length, 0);
  const misfit = (i: number): number =>
    Number.isNaN(found[i] - wanted[i]) ? Infinity : Math.abs(found[i] - wanted[i]);
  const worst = wanted.reduce((best, _, i) => (misfit(i) > misfit(best) ? i : best), 0);
  return within(quantity, found[worst], wanted[worst], relative * Math.max(...wanted.map(Math.abs)));
}

/** Each entry within a fraction of itself. */
export const eachAgrees = (
  quantity: string,
  computed: readonly number[],
  expected: readonly number[],
  relative: number,
): Check[] =>
  expected.map((value, i) => agree(`${quantity}, mode ${i + 1}`, computed[i] ?? NaN, value, relative));

export const PLANE: Partial<ModelDocument> = { plane: 'xz' };
/** The buckling load of the simple span in that plane. */
export const EULER = (Math.PI ** 2 * E * IY) / L ** 2;
/** The tolerance of a buckling factor or a frequency, as a share of it. */
export const CLOSE = 2e-4;

/** 1, 2, … */
export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);

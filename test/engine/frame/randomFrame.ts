import { seededRandom } from '../../../src-main/engine/linalg/vectors.ts';
import {
  FIXED,
  PINNED,
  loaded,
  timberFrame,
  type LoadInput,
  type MemberInput,
} from '../../../src-main/verification/frames/models.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';

export type Triple = [number, number, number];
export type FullModel = Required<Pick<ModelDocument, 'nodes' | 'members' | 'supports'>> & ModelDocument;

export function dice(seed: number) {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  return {
    between,
    chance: (share: number) => random() < share,
    pick: <Item>(items: Item[]) => items[Math.floor(random() * items.length)],
    vector: (size: number): Triple => [between(-size, size), between(-size, size), between(-size, size)],
  };
}

/** A tree of unreleased beams from a clamp, so that it is sound, with every other feature thrown in at random. */
export function randomFrame(seed: number): FullModel {
  const { between, chance, pick, vector } = dice(seed);
  const points = Array.from({ length: 7 }, () => vector(3));
  const common = (): Partial<MemberInput> => ({
    up: vector(1),
    shear: chance(0.3),
    roll: chance(0.3) ? between(-3, 3) : undefined,
    offsets: chance(0.3) ? { start: vector(0.1), end: vector(0.1) } : undefined,
    springs: chance(0.3)
      ? { start: { ux: 1e8, ry: between(1e5, 1e6) }, end: { uy: between(1e6, 1e7), rx: 1e5, rz: 1e5 } }
      : undefined,
  });
  const members: [number, number, Partial<MemberInput>][] = [1, 2, 3, 4, 5].map((i) => [
    Math.floor(between(0, i)),
    i,
    common(),
  ]);
  for (let i = 0; i < 4; i++) {
    const releases = pick<MemberInput['releases']>([
      { start: ['ry', 'rz'], end: ['rx', 'ry', 'rz'] },
      { start: ['ux', 'rz'], end: ['ry'] },
      { start: ['uy', 'ry'], end: ['uz', 'rz'] },
      { start: ['uz', 'ry', 'rx'], end: ['uy', 'rz', 'ux'] },
    ]);
    members.push([i, pick([4, 5, 6]), { ...common(), springs: undefined, releases }]);
  }
  const loads = members.flatMap((_, i): LoadInput[] => {
    const [member, from] = [`m${i}`, between(0, 0.5)];
    const axes = pick(['global', 'local'] as const);
    return [
      {
        type: 'point',
        member,
        axes,
        at: pick([0, 1, between(0.1, 0.9), between(0.1, 0.9)]),
        force: vector(1e3),
        moment: vector(500),
      },
      {
        type: 'distributed',
        member,
        axes,
        start: vector(1e3),
        end: vector(1e3),
        from,
        to: between(from + 0.1, 1),
      },
      {
        type: 'temperature',
        member,
        change: between(-20, 20),
        gradientY: between(-50, 50),
        gradientZ: between(-50, 50),
      },
    ];
  });
  members.push([0, 6, { kind: 'truss', up: vector(1), pretension: 2e3 }]);
  loads.push(
    { type: 'nodal', node: '6', force: vector(1e3), moment: vector(1e3) },
    { type: 'displacement', node: '4', values: { uz: 1e-3 } },
  );
  const supports = [
    { node: '0', fixed: FIXED },
    {
      node: '4',
      fixed: PINNED.slice(1),
      axes: { x: vector(1), z: vector(1) },
      springs: { ux: 1e6, ry: 1e5 },
    },
  ];
  const model = timberFrame(points, members, supports, {
    rigidLinks: [{ id: 'link', nodes: ['5', '6'] }],
    masses: [{ node: '3', mass: 20 }],
  });
  const analyses: ModelDocument['analyses'] = [
    { id: 'a', type: 'linear', load: 'P' },
    { id: 'b', type: 'buckling', load: 'P', modes: 2 },
    { id: 'c', type: 'modal', modes: 4 },
  ];
  return { ...loaded(model, loads), analyses } as FullModel;
}

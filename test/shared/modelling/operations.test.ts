import { describe, expect, test } from 'vitest';
import { inputHash } from '../../../src-main/store/inputHash.ts';
import { portal } from '../../../src-shared/generators/frames.ts';
import { block, patch } from '../../../src-shared/generators/meshes.ts';
import type { Items } from '../../../src-shared/generators/generator.ts';
import { cross, dot, subtract } from '../../../src-shared/geometry/vector.ts';
import { checkModel } from '../../../src-shared/model/check.ts';
import { emptyDocument, type ModelDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import {
  SUPPORTS,
  withGroup,
  withHinges,
  withLoads,
  withoutLoads,
  withSupports,
} from '../../../src-shared/modelling/assign.ts';
import { extracted, furnished, withItems, withPartCopied } from '../../../src-shared/modelling/copy.ts';
import { withCrossingsJoined } from '../../../src-shared/modelling/crossings.ts';
import { withMember } from '../../../src-shared/modelling/draw.ts';
import { withNodesMerged } from '../../../src-shared/modelling/merge.ts';
import { mirroring, shifting, turning } from '../../../src-shared/modelling/motion.ts';
import { namer, positionsOf } from '../../../src-shared/modelling/part.ts';
import { losses, withoutPart } from '../../../src-shared/modelling/remove.ts';
import { withMembersDivided } from '../../../src-shared/modelling/split.ts';
import { withPartMoved } from '../../../src-shared/modelling/transform.ts';
import { turnedSupport } from '../../../src-shared/modelling/turnSupport.ts';

const made = (items: Items) => withItems(...furnished(emptyDocument(), items, {})).document;
const ids = (items: { id: string }[]) => items.map(({ id }) => id);
const whole = ({ nodes, members = [] }: ModelDocument) => ({ nodes: ids(nodes), members: ids(members) });
const drawn = (...lines: number[][]) =>
  lines.reduce(
    (so, [x0, z0, x1, z1]) => withMember(so, [x0, 0, z0], [x1, 0, z1], {}).document,
    emptyDocument(),
  );

/** Nodes 1 and 2 at the left foot and eaves, 3 and 4 on the right. m2 is the beam. */
function loadedPortal() {
  const frame = withSupports(drawn([0, 0, 0, 4], [0, 4, 6, 4], [6, 4, 6, 0]), ['1', '4'], SUPPORTS.pinned);
  return withLoads(frame, 'Q', [
    { type: 'distributed', member: 'm2', start: [0, 0, -1e3] },
    { type: 'nodal', node: '3', force: [1e3, 0, -2e3] },
  ]);
}

test('ids are numbered on from those that are taken', () => {
  const name = namer([{ id: 'm1' }, { id: 'm2' }, { id: '__proto__' }]);
  expect(['m1', 'm1', 'm9', '__proto__'].map(name)).toEqual(['m3', 'm4', 'm9', '__proto__ 2']);
});

describe('drawing', () => {
  test('the first member brings a material and a section, and the next shares them and its node', () => {
    const model = resolveModel(drawn([0, 0, 0, 4], [0, 4, 6, 4]));
    expect([model.nodes, model.members, model.materials, model.sections].map(({ length }) => length)).toEqual(
      [3, 2, 1, 1],
    );
    expect(checkModel(model).map(({ kind }) => kind)).toEqual(['noSupports']);
  });

  test('a member joins the one that it ends on, passes through nodes, and is never doubled', () => {
    const model = drawn([0, 0, 4, 0], [2, 0, 2, 3], [2, -1, 2, 5]);
    expect(model.members.map(({ nodes }) => nodes.join())).toEqual(['1,3', '3,2', '3,4', '5,3', '4,6']);
    expect(() => drawn([1, 1, 1, 1])).toThrow('two different points');
  });

  test('crossings and touching ends are joined, but two cables pass', () => {
    const braced = drawn([0, 0, 4, 4], [4, 0, 0, 4], [0, 2, 4, 2], [1, 5, 1, 6], [0, 5.0005, 3, 5.0005]);
    const { document } = withCrossingsJoined(braced, ids(braced.members));
    expect([document.nodes.length, document.members.length]).toEqual([11, 9]);
    expect(checkModel(resolveModel(document)).map(({ kind }) => kind)).toEqual(['noSupports']);
    const cables = {
      ...braced,
      members: braced.members.slice(0, 2).map((member) => ({ ...member, kind: 'cable' as const })),
    };
    expect(withCrossingsJoined(cables, ['m1', 'm2']).document).toBe(cables);
  });
});

describe('merging', () => {
  const apart = (): ModelDocument => ({
    ...withLoads(withSupports(drawn([0, 0, 3, 0], [3.0005, 0, 6, 0]), ['3'], ['uz']), 'Q', [
      { type: 'nodal', node: '3', force: [0, 0, -1] },
    ]),
    masses: [
      { node: '2', mass: 1 },
      { node: '3', mass: 2 },
    ],
  });

  test('it keeps supports, loads and masses', () => {
    const model = resolveModel(withNodesMerged(apart(), 1e-3));
    expect(ids(model.nodes)).toEqual(['1', '2', '4']);
    expect(model.members[1].nodes).toEqual(['2', '4']);
    expect([...model.supports, ...model.masses, ...model.loadCases[0].loads]).toMatchObject(
      Array(4).fill({ node: '2' }),
    );
  });

  test('it leaves what is further apart, or rigidly linked', () => {
    expect(withNodesMerged(apart(), 1e-4).nodes).toHaveLength(4);
    expect(
      withNodesMerged({ ...apart(), rigidLinks: [{ id: 'r', nodes: ['2', '3'] }] }, 1e-3).nodes,
    ).toHaveLength(4);
  });

  test('a node that is moved onto another becomes it, and the member between them goes', () => {
    const model = resolveModel(
      withPartMoved(loadedPortal(), { nodes: ['3'], members: [] }, shifting([-6, 0, 0])),
    );
    expect(ids(model.members)).toEqual(['m1', 'm3']);
    expect(model.loadCases[0].loads).toMatchObject([{ node: '2' }]);
  });
});

describe('deleting', () => {
  test('a node takes along all that needs it, and is struck from what does not', () => {
    const before = withGroup(
      {
        ...withLoads(loadedPortal(), 'Q', [
          { type: 'floor', nodes: ['1', '2', '3', '4'], pressure: [0, 1, 0] },
        ]),
        masses: [{ node: '3', mass: 1 }],
        rigidLinks: [
          { id: 'two', nodes: ['2', '3'] },
          { id: 'three', nodes: ['1', '2', '3'] },
        ],
        analyses: [
          { id: 'n', type: 'nonlinear', watch: ['2', '3'], until: { node: '3', dof: 'ux', value: 1 } },
        ],
      },
      whole(loadedPortal()),
    );
    const after = withoutPart(before, { nodes: ['3'], members: [] });
    expect(resolveModel(after).groups).toEqual([{ id: 'Group 1', nodes: ['1', '2', '4'], members: ['m1'] }]);
    expect(after.rigidLinks).toEqual([{ id: 'three', nodes: ['1', '2'] }]);
    expect(after.analyses).toEqual([{ id: 'n', type: 'nonlinear', watch: ['2'] }]);
    expect(losses(before, after)).toEqual(['1 node', '2 members', '1 rigid link', '1 mass', '3 loads']);
  });

  test('a member takes along the ends that nothing else uses', () => {
    expect(ids(withoutPart(drawn([0, 0, 1, 0], [1, 0, 2, 0]), { nodes: [], members: ['m2'] }).nodes)).toEqual(
      ['1', '2'],
    );
  });

  test('a panel loses the elements at a node, and goes with its pressure when it has none left', () => {
    const sheet = made(patch.generate({ along: 2, across: 2 }));
    const pressed = withLoads(sheet, 'Q', [{ type: 'pressure', on: sheet.panels[0].id, pressure: 1 }]);
    const at = (x: number, y: number) => ({
      nodes: ids(sheet.nodes.filter(({ at }) => at[0] === x && at[1] === y)),
      members: [],
    });
    expect(resolveModel(withoutPart(pressed, at(0, 0))).panels[0].elements).toHaveLength(3);
    expect(resolveModel(withoutPart(pressed, at(1.5, 1)))).toMatchObject({
      panels: [],
      loadCases: [{ loads: [] }],
    });
  });
});

describe('copying', () => {
  test('a second bay shares a column, and doubles nothing on it', () => {
    const bay = loadedPortal();
    const model = resolveModel(
      withPartCopied(bay, whole(bay), [shifting([6, 0, 0]), shifting([12, 0, 0])]).document,
    );
    expect([model.nodes, model.members, model.supports, model.materials].map(({ length }) => length)).toEqual(
      [8, 7, 4, 1],
    );
    expect(model.loadCases[0].loads).toHaveLength(6);
    expect(checkModel(model)).toEqual([]);
    const mirrored = withPartCopied(bay, whole(bay), [mirroring([6, 0, 0], [1, 0, 0])]).document;
    expect(mirrored.loadCases[0].loads.filter(({ type }) => type === 'nodal')).toEqual([
      bay.loadCases[0].loads[1],
    ]);
  });

  test('another project gets what the part needs, and keeps its own section of the same name', () => {
    const piece = extracted(withLoads(loadedPortal(), 'G', [{ type: 'selfWeight' }]), {
      nodes: [],
      members: ['m2'],
    });
    expect(resolveModel(piece)).toMatchObject({ supports: [], analyses: [], loadCases: [{ id: 'Q' }] });
    const other = made(portal.generate({}));
    other.sections = [{ id: other.sections[0].id, shape: 'circle', d: 0.2 }];
    const once = withItems(other, piece).document;
    const model = resolveModel(
      withItems(once, withPartMoved(piece, whole(piece), shifting([0, 1, 0]))).document,
    );
    expect(model.materials).toHaveLength(1);
    expect(model.sections.map(({ shape }) => shape)).toEqual(['circle', 'rectangle']);
    expect(model.members.at(-1).section).toBe(model.sections[1].id);
  });

  test('pasted onto itself, a model stays as it is', () => {
    const sheet = made(patch.generate({ kind: 'cushion', along: 2, across: 2 }));
    for (const model of [
      loadedPortal(),
      withLoads(sheet, 'Q', [{ type: 'pressure', on: sheet.panels[0].id, pressure: 1 }]),
    ])
      expect(withItems(model, extracted(model, whole(model))).document).toEqual(model);
  });

  test('a section that is not its own image is not mirrored', () => {
    const frame = loadedPortal();
    frame.sections = [
      {
        id: frame.sections[0].id,
        shape: 'general',
        A: 1,
        stressPoints: [
          [1, 1],
          [-2, 1],
        ],
      },
    ];
    expect(() => withPartCopied(frame, whole(frame), [mirroring([9, 0, 0], [1, 0, 0])])).toThrow(
      'symmetric about z',
    );
  });

  test('a mirrored brick is not inside out, and its pressure stays on its face', () => {
    const solid = made(block.generate({}));
    const pressed = {
      ...solid,
      loadCases: [
        { id: 'Q', loads: [{ type: 'pressure', on: solid.solids[0].id, side: 'front', pressure: 1 }] },
      ],
    } as ModelDocument;
    const mirrored = withPartMoved(pressed, whole(pressed), mirroring([0, 0, 0], [1, 0, 0]));
    const [old, brick] = [pressed, mirrored].map(({ solids }) => solids[0].elements[0]);
    const edge = (corner: number) =>
      subtract(positionsOf(mirrored).get(brick[corner]), positionsOf(mirrored).get(brick[0]));
    expect(dot(cross(edge(1), edge(3)), edge(4))).toBeGreaterThan(0);
    expect(mirrored.loadCases[0].loads[0]).toMatchObject({ side: 'left' });
    expect([0, 3, 4, 7].map((i) => brick[i]).sort()).toEqual([0, 1, 4, 5].map((i) => old[i]).sort());
  });
});

test('a turned support keeps global axes where it can, and goes on pushing the same way', () => {
  const quarter = turning([0, 0, 0], [0, 0, 1], Math.PI / 2);
  const pin = { node: '1', fixed: SUPPORTS.pinned };
  expect(turnedSupport(pin, turning([0, 0, 0], [1, 2, 3], 1), false)[0]).toBe(pin);
  expect(turnedSupport({ node: '1', fixed: SUPPORTS.roller }, quarter, false)[0]).toEqual({
    node: '1',
    fixed: ['ux', 'uz'],
  });
  const [stop] = turnedSupport(
    { node: '1', fixed: ['uy'], compressionOnly: ['uy'] },
    mirroring([0, 0, 0], [0, 1, 0]),
    false,
  );
  expect(stop).toEqual({
    node: '1',
    fixed: ['uy'],
    compressionOnly: ['uy'],
    axes: { x: [-1, 0, 0], z: [0, 0, 1] },
  });
});

describe('assigning', () => {
  test('a hinge takes the place of a spring, and joining undoes it', () => {
    const frame = loadedPortal();
    const sprung = { ...frame, members: [{ ...frame.members[0], springs: { end: { ry: 1, ux: 2 } } }] };
    const hinged = withHinges(sprung, (_, end) => end === 'end', true);
    expect(hinged.members[0]).toMatchObject({ releases: { end: ['ry', 'rz'] } });
    expect(hinged.members[0].springs).toEqual({ end: { ux: 2 } });
    expect(withHinges(hinged, () => true, false).members[0]).toEqual(frame.members[0]);
  });

  test('the first load brings an analysis, which takes in later cases; self weight counts once', () => {
    const weighed = withLoads(withLoads(loadedPortal(), 'G', [{ type: 'selfWeight' }]), 'G', [
      { type: 'selfWeight' },
    ]);
    expect(weighed.analyses).toEqual([{ id: 'Linear', type: 'linear', loads: ['Q', 'G'] }]);
    expect(weighed.loadCases[1].loads).toHaveLength(1);
    expect(withoutLoads(weighed, 'Q', { nodes: [], members: ['m2'] }).loadCases[0].loads).toMatchObject([
      { type: 'nodal' },
    ]);
  });

  test('a group follows a division, and puts no result out of date', () => {
    const grouped = withGroup(loadedPortal(), { nodes: [], members: ['m2'] });
    expect(inputHash(resolveModel(grouped), 'Linear')).toBe(
      inputHash(resolveModel(loadedPortal()), 'Linear'),
    );
    expect(withMembersDivided(grouped, ['m2'], 2).document.groups[0].members).toEqual(['m2', 'm4']);
  });
});

test('a copy touches a contact surface once, as its original does', () => {
  const surface = { type: 'plane', point: [0, 0, 0], normal: [0, 0, 1] };
  const contacts = [
    { id: 'all', surface },
    { id: 'own', surface, members: ['m1'] },
    { id: 'other', surface, members: ['m2'] },
  ];
  const given = { ...drawn([0, 1, 4, 1], [0, 2, 4, 2]), contacts } as ModelDocument;
  const { document } = withPartCopied(given, { nodes: [], members: ['m1'] }, [shifting([0, 1, 0])]);
  expect(document.contacts.map(({ members }) => members)).toEqual([undefined, ['m1'], ['m2'], ['m3']]);
});

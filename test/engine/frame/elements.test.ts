import { expect, test } from 'vitest';
import { addToNodes, springMatrix, stretchOf } from '../../../src-main/engine/frame/assembly.ts';
import { createBar } from '../../../src-main/engine/frame/bar.ts';
import { BeamElement } from '../../../src-main/engine/frame/beamElement.ts';
import { NO_PHASES } from '../../../src-main/engine/frame/division.ts';
import { compileFrame } from '../../../src-main/engine/frame/frame.ts';
import { Mesh } from '../../../src-main/engine/frame/mesh.ts';
import { ShapeLibrary, type Bubbles } from '../../../src-main/engine/frame/shapeFunctions.ts';
import { vibrationModes } from '../../../src-main/engine/linalg/index.ts';
import {
  A,
  DENSITY,
  E,
  factorsOf,
  FIXED,
  force,
  G,
  IY,
  IZ,
  J,
  L,
  modesOf,
  PINNED,
  simpleSpan,
  span,
  staticsOf,
  timberFrame,
  uniform,
  type MemberInput,
} from '../../../src-main/verification/frames/models.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { elementSuite, type ElementKind } from '../elements/suite.ts';
import { expectClose } from './expect.ts';

const PLANE = { plane: 'xz' } as const;
const EULER = (Math.PI ** 2 * E * IY) / L ** 2;
const OMEGA_SQUARED = (Math.PI ** 4 * E * IY) / (DENSITY * A * L ** 4);
const CONNECTED: Partial<MemberInput> = {
  shear: true,
  roll: 0.4,
  releases: { start: ['rz'] },
  springs: { start: { ux: 1e7 }, end: { ry: 2e5, uz: 1e6 } },
};

function barBetween(start: Vector, end: Vector, turn: (v: Vector) => Vector, member: Partial<MemberInput>) {
  const offsets = member.springs && { start: turn([0.1, 0, 0.05]), end: turn([0, -0.1, 0.2]) };
  return compileFrame(
    resolveModel(
      timberFrame(
        [start, end],
        [[0, 1, { ...member, up: turn([0, 1, 1]), offsets } as Partial<MemberInput>]],
        [],
      ),
    ),
  ).bars[0];
}

const exact =
  (member: Partial<MemberInput>): ElementKind['create'] =>
  (start, end, turn) => {
    const bar = barBetween(start, end, turn, member);
    return {
      size: 12,
      tangent: () => springMatrix(bar, ({ stiffness }) => stiffness),
      forces: (motion) => {
        const forces = new Float64Array(12);
        for (const spring of bar.springs)
          addToNodes(
            bar,
            spring.stretch,
            spring.stiffness * stretchOf(bar, spring, Float64Array.from(motion)),
            forces,
          );
        return [...forces];
      },
    };
  };

/** Its forces are the gradient of its strain energy, which is quadratic, so that differences of any size are exact. */
const polynomial =
  (member: Partial<MemberInput>, bubbles: Bubbles): ElementKind['create'] =>
  (start, end, turn) => {
    const bar = barBetween(start, end, turn, member);
    const element = new BeamElement(bar, [0, 1], 0, bar.length, bubbles, false);
    const energy = (motion: number[], j: number, by: number) =>
      element.strainEnergy(Float64Array.from(motion.with(j, motion[j] + by)));
    return {
      size: 12 + element.own,
      tangent: () => element.stiffness(),
      forces: (motion) => motion.map((_, j) => (energy(motion, j, 1e-9) - energy(motion, j, -1e-9)) / 2e-9),
    };
  };

function firstModeError(elements: number, bubbles: Bubbles) {
  const frame = compileFrame(resolveModel(span(PINNED, PINNED, {}, PLANE)));
  const places = Array.from({ length: elements + 1 }, (_, i) => (L * i) / elements);
  const mesh = new Mesh(frame, [{ places, bubbles }], [], new Uint8Array(frame.springs.length).fill(1));
  return (
    vibrationModes(mesh.stiffness(), mesh.mass({ nodal: new Float64Array(2), members: [] }).matrix, 1)
      .values[0] /
      OMEGA_SQUARED -
    1
  );
}

const reach = 1e-9;
const KINDS: ElementKind[] = [
  {
    name: 'exact beam',
    create: exact({}),
    reach,
    convergence: [
      {
        problem: 'wL⁴/8EI',
        order: Infinity,
        error: () =>
          staticsOf(span(FIXED, []), uniform(0, 1)).displacements[1][2] / (L ** 4 / (8 * E * IY)) + 1,
      },
    ],
  },
  {
    name: 'exact beam with shear, offsets, springs and a release',
    create: exact(CONNECTED),
    reach,
    convergence: [],
  },
  { name: 'exact bar', create: exact({ kind: 'truss' }), reach, convergence: [] },
  {
    name: 'cubic beam',
    create: polynomial({}, NO_PHASES),
    reach,
    convergence: [
      { problem: 'vibration', order: 4, error: (count) => firstModeError(count, NO_PHASES) },
      {
        problem: 'Euler buckling',
        order: 4,
        error: (divisions) =>
          factorsOf(simpleSpan({ divisions }, PLANE), 1, force(1, [-1, 0, 0]))[0] / EULER - 1,
      },
      {
        problem: 'stretching',
        order: 2,
        error: (divisions) =>
          modesOf(
            simpleSpan({ divisions }, { ...PLANE, sections: [{ id: 's', shape: 'general', A, Iy: 1 }] }),
            1,
          ).frequencies[0] /
            (Math.sqrt(E / DENSITY) / (4 * L)) -
          1,
      },
    ],
  },
  {
    name: 'quartic beam',
    create: polynomial({}, { axial: 1, twist: 1, bending: 1 }),
    reach,
    convergence: [
      {
        problem: 'vibration',
        order: 6,
        from: 3,
        error: (count) => firstModeError(count, { ...NO_PHASES, bending: 1 }),
      },
    ],
  },
  {
    name: 'higher beam with shear, offsets, springs and a release',
    create: polynomial(CONNECTED, { axial: 2, twist: 1, bending: 2 }),
    reach,
    convergence: [],
  },
  {
    name: 'higher bar',
    create: polynomial({ kind: 'truss' }, { ...NO_PHASES, axial: 3 }),
    reach,
    convergence: [],
  },
];
KINDS.forEach(elementSuite);

test('the displacement and force methods give one stiffness', () => {
  const [force, displacement] = [exact({ shear: true }), polynomial({ shear: true }, NO_PHASES)].map(
    (create) => Array.from(create([0, 0, 0], [1, 2, 1], (v) => v).tangent([])),
  );
  expectClose(displacement, force, 1e-12);
});

// The spring is stiff enough that the short beam does not tip within its own length.
test('in buckling, an end spring acts as the very short beam that it stands for', () => {
  const [gap, stiffness] = [1e-3, 2e5];
  const sections = [
    { id: 's', shape: 'general' as const, A, Iy: IY, Iz: IZ, J },
    { id: 'soft', shape: 'general' as const, A, Iy: IY, Iz: (stiffness * gap) / E, J: (stiffness * gap) / G },
  ];
  const supports = [{ node: '0', fixed: FIXED }];
  const points: Vector[] = [
    [0, 0, 0],
    [1.5, 0, 0],
    [L, 1, 0],
    [1.5 - gap, 0, 0],
  ];
  const sprung = timberFrame(
    points.slice(0, 3),
    [
      [0, 1, { springs: { end: { rx: stiffness, rz: stiffness } } }],
      [1, 2],
    ],
    supports,
    { sections },
  );
  const drawn = timberFrame(
    points,
    [
      [0, 3],
      [3, 1, { section: 'soft' }],
      [1, 2],
    ],
    supports,
    { sections },
  );
  const [first, second] = [sprung, drawn].map((model) => factorsOf(model, 2, force(2, [0, 100, -1000])));
  expect(first).toHaveLength(2);
  expectClose(
    first.map((factor, i) => factor / second[i]),
    [1, 1],
    2e-3,
  );
});

test('elements that share shape functions have the matrices that each has alone', () => {
  const bubbles = { axial: 1, twist: 1, bending: 2 };
  const kinds: Partial<MemberInput>[] = [{}, { shear: true }, { kind: 'truss' }, { roll: 1 }, CONNECTED];
  const frame = compileFrame(
    resolveModel(
      timberFrame(
        [
          [0, 0, 0],
          [3, 0, 0],
          [0, 3, 0],
          [0, 0, 3],
          [0, 0, -4],
        ],
        kinds.flatMap((kind) => [1, 2, 3, 1, 2, 4].map((node) => [0, node, kind] as const)),
        [],
      ),
    ),
  );
  const library = new ShapeLibrary();
  const elementsIn = (shared?: ShapeLibrary) =>
    frame.bars.map(
      (bar) =>
        new BeamElement(bar, bar.nodes, 0, bar.length, bar.isBeam ? bubbles : NO_PHASES, false, shared),
    );
  const added = { points: [{ x: 1, mass: 5 }], spans: [] };
  const matricesOf = (element: BeamElement) => [element.stiffness(), element.mass(added), element.mass()];
  expect(elementsIn(library).map(matricesOf)).toEqual(elementsIn().map(matricesOf));
  expect(library.get(frame.bars[0], 3, bubbles, false).users).toBeGreaterThan(10);
});

test('bars that share their arrays are what each is alone', () => {
  const kinds: Partial<MemberInput>[] = [
    {},
    { shear: true },
    { kind: 'truss' },
    { kind: 'cable' },
    { roll: 1 },
    { up: [1, 1, 1] },
    { releases: { start: ['ry'] } },
    { springs: { end: { rz: 1e5 } } },
    { offsets: { start: [0, 0, 0.1], end: [0, 0, 0.1] } },
  ];
  const pairs = [
    [0, 1],
    [2, 3],
    [0, 2],
    [3, 2],
  ];
  const members = kinds.flatMap((kind) => pairs.map(([a, b]) => [a, b, kind] as const));
  const model = resolveModel(
    timberFrame(
      [
        [0, 0, 0],
        [3, 0, 0],
        [0, 3, 0],
        [3, 3, 0],
      ],
      members,
      [],
    ),
  );
  const { bars, nodes } = compileFrame(model);
  const unnumbered = (bar) => ({ ...bar, firstSpring: 0 });
  expect(bars.map(unnumbered)).toEqual(
    bars.map((bar) => createBar(model, bar.member, [...bar.nodes], nodes.positions)),
  );
  expect(bars[1].axes).toBe(bars[0].axes);
});

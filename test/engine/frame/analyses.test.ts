import { describe, expect, test } from 'vitest';
import { Cancelled } from '../../../src-main/engine/analyses/context.ts';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import {
  A,
  DENSITY,
  E,
  FIXED,
  force,
  IY,
  L,
  loaded,
  modesOf,
  PINNED,
  simpleSpan,
  span,
  staticsOf,
  timberFrame,
  uniform,
  type LoadInput,
} from '../../../src-main/verification/frames/models.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { GRAVITY, type ModelDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { blocksOf, casesOf } from '../../../src-shared/results/blocks.ts';
import { expectClose, refusalOf } from './expect.ts';
import { randomFrame } from './randomFrame.ts';

const buckling = (modes = 1) => ({ id: 'a', type: 'buckling', load: 'P', modes }) as const;
const MODAL = { id: 'a', type: 'modal' } as const;
const PUSH = force(1, [-1000, 0, 0]);
const BARE: Partial<ModelDocument> = {
  materials: [{ id: 'm', E }],
  sections: [{ id: 's', shape: 'general', A, Iy: IY }],
};
const EULER = (Math.PI ** 2 * E * IY) / (1000 * L * L);
const SHELL: Partial<ModelDocument> = {
  gridShells: [
    { id: 'dome', material: 'm', section: 's', spacing: 1, surface: { type: 'sphere', radius: 5 } },
  ],
};

describe('what cannot be analysed fails with its cause', () => {
  test.each<[unknown, RegExp]>([
    [loaded(span(FIXED, [], { section: undefined }), []), /"m0" has no section/],
    [loaded(span(FIXED, [], {}, BARE), []), /lacks "G"/],
    [
      loaded(
        span(FIXED, [], { shear: true }, { ...BARE, materials: [{ id: 'm', E, G: 1 }], plane: 'xz' }),
        [],
      ),
      /"s" lacks "Asz"/,
    ],
    [
      loaded(span(FIXED, [], {}, { ...BARE, plane: 'xz' }), [
        { type: 'temperature', member: 'm0', change: 1 },
      ]),
      /lacks "expansion"/,
    ],
    [loaded(span(FIXED, [], {}, { ...BARE, plane: 'xz' }), [], MODAL), /lacks "density"/],
    [loaded(span(FIXED, [], {}, { materials: [{ id: 'm', E, G: E, density: 0 }] }), [], MODAL), /no mass/],
    [
      loaded(span(FIXED, []), [uniform(0, -1)], { ...MODAL, massFrom: [{ load: 'P' }] }),
      /upwards on member "m0"/,
    ],
    [loaded(span(FIXED, [], { offsets: { start: [L, 0, 0] } }), []), /"m0" has zero length/],
    [loaded(span(FIXED, []), [], { id: 'a', type: 'buckling' }), /needs a load/],
    [
      loaded(span(FIXED, FIXED, {}, { rigidLinks: [{ id: 'r', nodes: ['0', '1'] }] }), [
        { type: 'displacement', node: '1', values: { ux: 1 } },
      ]),
      /cannot be met/,
    ],
    [
      loaded(span(FIXED, [], {}, SHELL), [{ type: 'nodal', node: 'dome/0,0', force: [0, 0, 1] }]),
      /"dome\/0,0" belongs to a grid shell/,
    ],
    [
      loaded(span(FIXED, [], {}, SHELL), [{ type: 'nodal', gridShell: 'dome', force: [0, 0, 1] }]),
      /belongs to a grid shell/,
    ],
    [
      loaded(span(FIXED, [], { nodes: ['0', 'dome/1,1'] }, SHELL), [], MODAL),
      /"dome\/1,1" belongs to a grid shell/,
    ],
    [loaded(timberFrame([], [], []), []), /no members/],
  ])('case %#', (model, words) => expect(refusalOf(model)).toMatch(words));

  test('after a state that is not linear', () => {
    const model = resolveModel({
      ...span(FIXED, []),
      analyses: [
        { id: 'n', type: 'nonlinear' },
        { ...MODAL, after: 'n' },
      ],
    });
    expect(runAnalysis(model, 'a', { previous: {} }).result.message).toMatch(/after "n".*no static state/);
  });

  test('modes of a column that has buckled', () => {
    const model = loaded(simpleSpan({}, { plane: 'xz' }), [force(1, [-1010 * EULER, 0, 0])], {
      id: 'first',
      type: 'linear',
      load: 'P',
    });
    expect(refusalOf({ ...model, analyses: [...model.analyses!, { ...MODAL, after: 'first' }] })).toMatch(
      /has buckled/,
    );
  });
});

describe('statics', () => {
  test('a plane frame needs no property that acts out of its plane', () => {
    const model = simpleSpan({}, { ...BARE, plane: 'xz' });
    expectClose(staticsOf(model, uniform(0, 1)).memberExtremes.m0.deflection, (5 * L ** 4) / (384 * E * IY));
    expectClose(solveAll(loaded(model, [PUSH], buckling())).a.factors, EULER, 1e-4);
  });

  test('self weight takes in nodal masses, and passes along bars without bending them', () => {
    const { reactions, memberExtremes } = staticsOf(
      span(PINNED, PINNED, { kind: 'truss' }, { masses: [{ node: '1', mass: 10 }] }),
      { type: 'selfWeight' },
    );
    expectClose(reactions[1][2], GRAVITY * (10 + (DENSITY * A * L) / 2));
    expect(memberExtremes.m0.min.slice(1)).toEqual([0, 0, 0, 0, 0]);
  });

  test('a frame that is free to expand has no force and no doubt', () => {
    const { warnings, memberForces } = staticsOf(span(FIXED, []), {
      type: 'temperature',
      member: 'm0',
      change: 30,
      gradientZ: 9,
    });
    expect(warnings).toEqual([]);
    expect(Math.hypot(...memberForces.m0.start)).toBeLessThan(1e-8);
  });

  test('supports on a rigid link take what statics gives them', () => {
    const model = span(
      PINNED,
      ['uz'],
      {},
      { plane: 'xz', rigidLinks: [{ id: 'r', nodes: ['0', '1', '2'] }] },
    );
    model.nodes!.push({ id: '2', at: [1, 0, 2] });
    const { reactions } = staticsOf(model, force(2, [300, 0, -900]));
    expectClose([reactions[0][0], reactions[0][2], reactions[1][2]], [-300, 400, 500]);
  });
});

describe('floor loads', () => {
  const floor = (
    points: Vector[],
    beams: [number, number][],
    corners: number[],
    more: Partial<Extract<LoadInput, { type: 'floor' }>> = {},
  ) =>
    loaded(
      timberFrame(
        points,
        beams,
        points.map((_, i) => ({ node: `${i}`, fixed: FIXED })),
      ),
      [{ type: 'floor', nodes: corners.map(String), pressure: [0, 0, -1], ...more }],
    );
  const ring = (count: number) =>
    Array.from({ length: count }, (_, i): [number, number] => [i, (i + 1) % count]);
  const carried = (model: ModelDocument) =>
    Object.values(solveAll(model).a.memberForces).map(({ start, end }) => end[2] - start[2]);
  const bay: Vector[] = [
    [0, 0, 0],
    [1, 0, 0],
    [4, 0, 0],
    [4, 5, 0],
    [1, 5, 0],
    [0, 5, 0],
  ];
  const ell: Vector[] = [
    [0, 0, 0],
    [4, 0, 0],
    [4, 2, 0],
    [2, 2, 0],
    [2, 4, 0],
    [0, 4, 0],
  ];

  test('joists inside the outline take half of the deck on each side', () => {
    expectClose(
      carried(
        floor(
          bay,
          [
            [0, 5],
            [4, 1],
            [2, 3],
          ],
          [0, 5, 3, 2],
          { span: [1, 0, 0] },
        ),
      ),
      [2.5, 10, 7.5],
    );
  });

  test.each([undefined, [1, 2, 0] as [number, number, number]])(
    'an L of two panels keeps the resultant and its place (span %j)',
    (deck) => {
      const { loads } = solveAll(floor(ell, [...ring(6), [0, 3]], [0, 1, 2, 3, 4, 5], { span: deck })).a
        .equilibrium;
      expectClose(loads, [0, 0, -12, -20, 20, 0]);
    },
  );

  test('a projected load on a roof is per area in plan', () => {
    const roof = bay.map(([x, y]): Vector => [x, y, y]);
    expectClose(
      solveAll(floor(roof, ring(6), [0, 2, 3, 5], { axes: 'projected' })).a.equilibrium.loads[2],
      -20,
    );
  });

  test('no load is lost without a word', () => {
    expect(refusalOf(floor(bay, ring(6).slice(1), [0, 2, 3, 5]))).toMatch(
      /no beam runs from node "0" to "1"/,
    );
    expect(refusalOf(floor(ell, ring(6), [0, 1, 2, 3, 4, 5]))).toMatch(/not convex/);
    expect(refusalOf(floor(bay.with(3, [4, 5, 1]), ring(6), [0, 2, 3, 5]))).toMatch(/one plane/);
    expect(refusalOf(floor(bay, ring(6), [0, 3, 2, 5]))).toMatch(/no area/);
    expect(refusalOf(floor(bay, [...ring(6), [0, 3], [2, 5]], [0, 2, 3, 5]))).toMatch(/cannot be shared out/);
  });
});

describe('modes', () => {
  test.each([[force(1, [1000, 0, 0])], [uniform(0, 1000)]])(
    'a load that compresses nothing gives no factor: %j',
    (load) => {
      const { factors, warnings } = solveAll(loaded(simpleSpan({}, { plane: 'xz' }), [load], buckling(3))).a;
      expect(factors).toEqual([]);
      expect(warnings.join()).toMatch(/No buckling mode/);
    },
  );

  test('a bar that would buckle between its pins is warned of', () => {
    expect(solveAll(loaded(simpleSpan({ kind: 'truss' }), [PUSH], buckling())).a.warnings.join()).toMatch(
      /"m0" buckles between its pins at a factor of 201.0/,
    );
  });

  test('an open section has its Euler load, and a warning of the least load at which it could twist', () => {
    const [Iy, Iz, J, area] = [8.36e-5, 6.04e-6, 2.01e-7, 5.38e-3];
    const steel = simpleSpan(
      {},
      {
        materials: [{ id: 'm', E: 210e9, G: 81e9 }],
        sections: [{ id: 's', shape: 'general', A: area, Iy, Iz, J }],
      },
    );
    const { factors, warnings } = solveAll(loaded(steel, [PUSH], buckling())).a;
    expectClose(factors, (Math.PI ** 2 * 210e6 * Iz) / L ** 2, 1e-4);
    expect(warnings.join()).toContain(`factor of ${((81e6 * J * area) / (Iy + Iz)).toFixed(1)}`);
  });

  test('given divisions are kept, and warned of when too few', () => {
    const { factors, warnings } = solveAll(
      loaded(simpleSpan({ divisions: 1 }, { plane: 'xz' }), [PUSH], buckling()),
    ).a;
    expectClose(factors, (12 * EULER) / Math.PI ** 2);
    expect(warnings.join()).toMatch(/too few divisions/);
  });

  test('several loads name the one that buckles first', () => {
    const model = loaded(
      simpleSpan({}, { plane: 'xz', combinations: [{ id: 'C', factors: { P: 2 } }] }),
      [PUSH],
      { id: 'a', type: 'buckling', loads: ['P', 'C'] },
    );
    const { envelope, cases } = solveAll(model).a;
    expectClose([cases.P.factors![0], envelope.factor!.min], [EULER, EULER / 2], 1e-4);
    expect(envelope.factor!.case).toBe('C');
  });

  const weightless: Partial<ModelDocument> = { materials: [{ id: 'm', E, G: E / 16, density: 0 }] };

  test('a mass on a weightless cantilever has three modes, each with all of the mass', () => {
    const { frequencies, participatingMasses, warnings } = modesOf(
      span(FIXED, [], {}, { ...weightless, masses: [{ node: '1', mass: 50 }] }),
      6,
    );
    expectClose(
      frequencies,
      [(0.75 * E * IY) / L ** 3, (3 * E * IY) / L ** 3, (E * A) / L].map(
        (k) => Math.sqrt(k / 50) / (2 * Math.PI),
      ),
    );
    expectClose(participatingMasses.flat(), [0, 50, 0, 0, 0, 50, 50, 0, 0]);
    expect(warnings.join()).toMatch(/only 3 of the 6/);
  });

  test('a free dumbbell has five rigid-body modes, as its spin has no mass', () => {
    const { frequencies } = modesOf(
      span([], [], {}, { ...weightless, masses: ['0', '1'].map((node) => ({ node, mass: 50 })) }),
      6,
    );
    expectClose(frequencies, [0, 0, 0, 0, 0, Math.sqrt((E * A) / (25 * L)) / (2 * Math.PI)]);
  });

  test.each([2, 3, 4, 5, 6])('a free frame under pretension keeps its six rigid-body modes (%i)', (seed) => {
    const { frequencies } = modesOf({ ...randomFrame(seed), supports: [] }, 7);
    expect(frequencies.map((frequency) => frequency > 0)).toEqual([...Array(6).fill(false), true]);
  });

  test('a point load as mass rides inside a member', () => {
    const load: LoadInput = { type: 'point', member: 'm0', at: 1 / 3, force: [0, 0, -50 * GRAVITY] };
    const { frequencies } = solveAll(
      loaded(simpleSpan({}, { ...weightless, plane: 'xz' }), [load], {
        ...MODAL,
        modes: 2,
        massFrom: [{ load: 'P' }],
      }),
    ).a;
    expectClose(
      frequencies,
      [(9 * E * IY) / 4, E * A].map((k) => Math.sqrt(k / 50) / (2 * Math.PI)),
    );
  });

  test('a mass on a spring needs no member', () => {
    const model = timberFrame([[0, 0, 0]], [], [{ node: '0', fixed: ['ux', 'uy'], springs: { uz: 400 } }], {
      masses: [{ node: '0', mass: 4 }],
    });
    expectClose(modesOf(model, 1).frequencies, 5 / Math.PI);
  });

  test('sixty modes of one member', () => {
    const waves = Array.from({ length: 60 }, (_, i) => i + 1);
    const expected = waves
      .flatMap((n) => [
        (n * n * Math.PI * Math.sqrt((E * IY) / (DENSITY * A))) / (2 * L * L),
        (n * Math.sqrt(E / DENSITY)) / (2 * L),
      ])
      .sort((a, b) => a - b);
    const { frequencies } = modesOf(span(PINNED, PINNED, {}, { plane: 'xz' }), 60);
    expectClose(
      frequencies.map((value, i) => value / expected[i]),
      waves.map(() => 1),
      1e-4,
    );
  });
});

describe('outcomes', () => {
  const model = randomFrame(1);
  model.combinations = [{ id: 'Envelope', factors: { P: -1 } }];
  model.analyses!.push(
    { id: 'd', type: 'linear', loads: ['P', 'Envelope'] },
    { id: 'e', type: 'buckling', loads: ['P', 'Envelope'] },
  );

  test('blocks fit their shapes, and results are plain JSON', () => {
    for (const { result, blocks } of Object.values(runAll(model))) {
      expect(JSON.stringify(result)).not.toContain('null');
      for (const id of result.cases ? casesOf(blocks) : [undefined]) {
        const [shape, ...others] = blocksOf(blocks, 'shape', id);
        expect(others).toEqual([]);
        for (const { values } of blocksOf(blocks, 'field', id))
          expect(values).toHaveLength(shape.points.length / 3);
        for (const { nodes, stations } of blocksOf(blocks, 'deformation', id))
          expect([nodes.length, stations.length]).toEqual([shape.positions.length, shape.points.length]);
        for (const { columns } of blocksOf(blocks, 'table', id))
          expect(new Set(columns.map(({ values }) => values.length)).size).toBe(1);
      }
    }
  });

  test.each(['a', 'b', 'c'])('analysis %s can be cancelled', (id) => {
    const onProgress = () => {
      throw new Cancelled();
    };
    expect(() => runAnalysis(resolveModel(model), id, { onProgress })).toThrow(Cancelled);
  });
});

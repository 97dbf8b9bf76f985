/** The space rods of Goto, Morikawa and Matsuura (1987), by the transfer matrix technique. */
import { vectorAt } from '../../src-shared/geometry/vector.ts';
import { DOFS } from '../../src-shared/model/fields.ts';
import { byId, type ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { legsOf } from '../engine/chain/chain.ts';
import { loadFromRest, spanOf, stagesOf } from '../engine/chain/span.ts';
import { axesOf, MOMENT, partOf, SHIFT, type State } from '../engine/chain/transfer.ts';
import { solveAll, within, withinPercent, type ReferenceCase } from './reference.ts';

const PAPER = 'Goto, Morikawa and Matsuura (1987)';
const SHOOTING = 'the rod equations, shot with an adaptive integrator of order eight';

type Triple = [number, number, number];

/** Members through these points, clamped at the first and loaded at the last. */
function cantilever(
  points: Triple[],
  made: Pick<ModelDocument, 'materials' | 'sections'>,
  force: Triple,
  moment?: Triple,
): ModelDocument {
  return {
    format: 'withy',
    version: 1,
    ...made,
    nodes: points.map((at, i) => ({ id: `${i}`, at })),
    members: points
      .slice(1)
      .map((_, i) => ({ id: `m${i}`, nodes: [`${i}`, `${i + 1}`], material: 'rod', section: 'rod' })),
    supports: [{ node: '0', fixed: [...DOFS] }],
    loadCases: [{ id: 'P', loads: [{ type: 'nodal', node: `${points.length - 1}`, force, moment }] }],
  };
}

/** The states at the root and the tip, with the load raised from rest and no help from the frame solver. */
function shootAlone(document: ModelDocument, segments: number): { root: State; tip: State } {
  const model = resolveModel(document);
  const legs = legsOf(
    model,
    model.members.map(({ id }) => id),
    (node) => byId(model.nodes, node).at,
  );
  const span = spanOf(model, stagesOf(model, legs, undefined, 'P'), legs, () => segments);
  const shot = loadFromRest(span, 1, () => {});
  if (!shot) throw new Error('The load was not reached.');
  return { root: shot.states[0], tip: shot.states[span.steps.length] };
}

const R = 2.54;

const bend = (P: number): ModelDocument =>
  cantilever(
    Array.from({ length: 9 }, (_, i): Triple => [
      0,
      -R * (1 - Math.cos((i * Math.PI) / 32)),
      R * Math.sin((i * Math.PI) / 32),
    ]),
    {
      materials: [{ id: 'rod', E: 68.9476e9, G: 68.9476e9 / 2 }],
      sections: [{ id: 'rod', shape: 'general', A: 6.4516e-4, Iy: 3.4686e-8, Iz: 3.4686e-8, J: 5.85221e-8 }],
    },
    [P, 0, 0],
  );

const tipChecks = (shift: ArrayLike<number>, expected: number[], note: string): ReturnType<typeof within>[] =>
  expected.map((value, k) => within(`${'uvw'[k]}/R, ${note}`, shift[k] / R, value, 0.0002));

const bendCase = (level: number, P: number, expected: number[]): ReferenceCase => ({
  name: `45° bend at PR²/EI = ${level}`,
  source: `${PAPER}, Table 4, with its −0.2590 read as −0.2959; ${SHOOTING}`,
  run() {
    const { root, tip } = shootAlone(bend(P), 15);
    const checks = tipChecks(partOf(tip, SHIFT), expected, '15 segments');
    if (level < 10) return checks;
    const [, aboutY, aboutZ] = partOf(root, MOMENT);
    return [
      ...checks,
      ...tipChecks(partOf(shootAlone(bend(P), 5).tip, SHIFT), [0.5803, 0.1673, -0.2962], '5 segments'),
      withinPercent('root moment about y [N·m]', Math.abs(aboutY), 3872, 0.1),
      withinPercent('root moment about z [N·m]', Math.abs(aboutZ), 1181, 0.1),
    ];
  },
});

const AT_TEN = [0.58106, 0.16747, -0.29587];

const overTheFrame: ReferenceCase = {
  name: '45° bend, as a check of nonlinear statics',
  source: SHOOTING,
  run() {
    const document = bend(3706.85);
    const { check } = solveAll({
      ...document,
      analyses: [
        { id: 'frame', type: 'nonlinear', load: 'P', steps: 4, watch: ['8'] },
        {
          id: 'check',
          type: 'transferMatrix',
          after: 'frame',
          members: document.members?.map(({ id }) => id),
        },
      ],
    });
    return [
      ...tipChecks(vectorAt(check.displacements['8'], 0), AT_TEN, 'segments left open'),
      within(
        'distance from the frame, over the greatest displacement',
        check.differences.position.share,
        0,
        0.003,
      ),
    ];
  },
};

/** Slenderness, thrust, lateral and axial displacement, rotation, and the ratios of coarse divisions. */
const BUCKLED: [number, number, number, number, number, number[]][] = [
  [100, 2.47, 0.105888, -0.007195, 0.166968, [1.733, 1.136, 1.035, 1.009]],
  [100, 3, 0.663853, -0.347465, 1.225585, [1.014, 1.002, 1, 1]],
  [4, 2.47, 0.089715, -0.159191, 0.166968, [1.739, 1.136, 1.035, 1.009]],
  [4, 3, 0.594374, -0.437439, 1.225585, [1.017, 1.002, 1, 1]],
];

const buckled = BUCKLED.map(([slenderness, P, lateral, axial, rotation, ratios]): ReferenceCase => ({
  name: `Cantilever of slenderness ${slenderness} beyond buckling, at PL²/EI = ${P}`,
  source: `${PAPER}, Table 3, with a tip moment of 5e-4 EI/L; ${SHOOTING}`,
  run() {
    const made: Pick<ModelDocument, 'materials' | 'sections'> = {
      materials: [{ id: 'rod', E: 1 }],
      sections: [{ id: 'rod', shape: 'general', A: slenderness ** 2, Iy: 1 }],
    };
    const line: Triple[] = [
      [0, 0, 0],
      [1, 0, 0],
    ];
    const column: ModelDocument = { ...cantilever(line, made, [-P, 0, 0], [0, -5e-4, 0]), plane: 'xz' };
    const { tip } = shootAlone(column, 1000);
    const [[along, , across], [tangent]] = [partOf(tip, SHIFT), axesOf(tip)];
    return [
      withinPercent('lateral displacement [m]', across, lateral, 0.1),
      withinPercent('axial displacement [m]', along, axial, 0.1),
      withinPercent('rotation [rad]', Math.atan2(tangent[2], tangent[0]), rotation, 0.1),
      ...[10, 25, 50, 100].map((segments, k) =>
        within(
          `ratio of lateral displacement, ${segments} segments`,
          partOf(shootAlone(column, segments).tip, SHIFT)[2] / lateral,
          ratios[k],
          0.003,
        ),
      ),
    ];
  },
}));

export const TRANSFER_MATRIX_CASES = [
  bendCase(5, 1853.43, [0.47199, 0.1013, -0.1741]),
  bendCase(10, 3706.85, AT_TEN),
  overTheFrame,
  ...buckled,
];

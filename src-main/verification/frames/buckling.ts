/** Closed forms for buckling. Every member is drawn as one piece. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';
import { solveAll, type ReferenceCase } from '../reference.ts';
import {
  A,
  agree,
  CLOSE,
  E,
  eachAgrees,
  EULER,
  EXPANSION,
  factorsOf,
  FIXED,
  force,
  G,
  IY,
  IZ,
  J,
  L,
  PINNED,
  PLANE,
  simpleSpan,
  span,
  timberFrame,
  uniform,
  upTo,
  type LoadInput,
} from './models.ts';

const { PI, sqrt } = Math;
const STABILITY = 'Timoshenko and Gere, Theory of Elastic Stability';
const PUSH = force(1, [-1, 0, 0]);

/** So deep that it does not bend in its own plane before it tips. */
const NARROW: Partial<ModelDocument> = {
  sections: [{ id: 's', shape: 'general', A, Iy: 100 * IZ, Iz: IZ, J }],
};
const TIPPING = sqrt(E * IZ * G * J);

export const BUCKLING: ReferenceCase[] = [
  {
    name: 'Euler columns',
    source: `${STABILITY}: n²π²EI/L², 4π²EI/L², 20.19 EI/L², and 7.837 EI/L³ under its own weight`,
    run: () => [
      ...eachAgrees(
        'pinned [N]',
        factorsOf(simpleSpan({}, PLANE), 6, PUSH),
        upTo(6).map((n) => n * n * EULER),
        CLOSE,
      ),
      agree('clamped [N]', factorsOf(span(FIXED, FIXED.slice(1), {}, PLANE), 1, PUSH), 4 * EULER, CLOSE),
      agree(
        'hinged by a release [N]',
        factorsOf(span(FIXED, FIXED.slice(1), { releases: { end: ['ry'] } }, PLANE), 1, PUSH),
        (4.493409 / PI) ** 2 * EULER,
        CLOSE,
      ),
      agree(
        'heavy [N/m]',
        factorsOf(span(FIXED, [], {}, PLANE), 1, { type: 'distributed', member: 'm0', start: [-1, 0, 0] }),
        (7.83735 * E * IY) / L ** 3,
        CLOSE,
      ),
    ],
  },
  {
    name: 'Column with shear deformation',
    source: 'Engesser: Pe/(1 + Pe/GAs)',
    run: () =>
      eachAgrees(
        'load [N]',
        factorsOf(simpleSpan({ shear: true }, PLANE), 3, PUSH),
        upTo(3).map((n) => 1 / (1 / (n * n * EULER) + 1.2 / (G * A))),
        CLOSE,
      ),
  },
  {
    name: 'Column on an end spring, and with a rigid top',
    source: 'kL tan kL = cL/EI; kl tan kl = l/a. Both are set so that the root is π/4',
    run: () => {
      const sprung = span(FIXED, [], { springs: { start: { ry: (PI * E * IY) / (4 * L) } } }, PLANE);
      const top: Vector = [L + (4 * L) / PI, 0, 0];
      const clamp = [{ node: '0', fixed: FIXED }];
      const offset = timberFrame(
        [[0, 0, 0], top],
        [[0, 1, { offsets: { end: [L - top[0], 0, 0] } }]],
        clamp,
        PLANE,
      );
      const linked = timberFrame([[0, 0, 0], top, [L, 0, 0]], [[0, 2]], clamp, {
        ...PLANE,
        rigidLinks: [{ id: 'top', nodes: ['2', '1'] }],
      });
      return [
        agree(
          'loads [N]',
          [sprung, offset, linked].flatMap((model) => factorsOf(model, 1, PUSH)),
          [EULER / 16, EULER / 16, EULER / 16],
          CLOSE,
        ),
      ];
    },
  },
  {
    name: 'Lateral-torsional buckling',
    source: `${STABILITY}: π/L, 16.94/L², 28.3/L³ and 4.013/L², times √(EIz GJ)`,
    run: () => {
      const couples: LoadInput[] = [1, -1].map((sign, node) => ({
        type: 'nodal',
        node: `${node}`,
        moment: [0, sign, 0],
      }));
      const forks = simpleSpan({}, NARROW);
      return [
        ...eachAgrees(
          'uniform moment [N·m]',
          factorsOf(forks, 3, ...couples),
          upTo(3).map((n) => (n * PI * TIPPING) / L),
          CLOSE,
        ),
        agree(
          'load at midspan [N]',
          factorsOf(forks, 1, { type: 'point', member: 'm0', at: 0.5, force: [0, 0, -1] }),
          (16.94 * TIPPING) / L ** 2,
          3e-4,
        ),
        agree('uniform load [N/m]', factorsOf(forks, 1, uniform(0, 1)), (28.3 * TIPPING) / L ** 3, 2e-3),
        agree(
          'cantilever [N]',
          factorsOf(span(FIXED, [], {}, NARROW), 1, force(1, [0, 0, -1])),
          (4.013 * TIPPING) / L ** 2,
          CLOSE,
        ),
      ];
    },
  },
  {
    name: 'Beam-column that tips',
    source: `${STABILITY}: M² = (π²EIz/L² − P)(GJ − P r²)`,
    run: () => {
      const push = (0.5 * (PI ** 2 * E * IZ)) / L ** 2;
      const moment = sqrt(push * (G * J - (push * (IY + IZ)) / A));
      const couples: LoadInput[] = [1, -1].map((sign, node) => ({
        type: 'nodal',
        node: `${node}`,
        moment: [0, sign * moment, 0],
      }));
      return [agree('factor', factorsOf(simpleSpan(), 1, force(1, [-push, 0, 0]), ...couples), 1, CLOSE)];
    },
  },
  {
    name: 'Right-angled frame tipped by end moments',
    source: 'Closed form: π √(EIz GJ)/L, with L the length of a leg',
    run: () => {
      const leg = L / Math.SQRT2;
      const supports = [
        { node: '0', fixed: [...PINNED, 'rx' as const, 'rz' as const] },
        { node: '2', fixed: FIXED.filter((dof) => dof !== 'ux' && dof !== 'ry') },
      ];
      const model = timberFrame(
        [
          [0, 0, 0],
          [leg, 0, leg],
          [2 * leg, 0, 0],
        ],
        [
          [0, 1],
          [1, 2],
        ],
        supports,
        NARROW,
      );
      const couples: LoadInput[] = [1, -1].map((sign, i) => ({
        type: 'nodal',
        node: `${2 * i}`,
        moment: [0, sign, 0],
      }));
      return [agree('moment [N·m]', factorsOf(model, 1, ...couples), (PI * TIPPING) / L, CLOSE)];
    },
  },
  {
    name: 'Shaft under torque',
    source: 'Greenhill, clamped ends: 2 × 4.4934 EI/L',
    run: () => {
      const model = span(
        FIXED,
        ['uy', 'uz', 'ry', 'rz'],
        {},
        { sections: [{ id: 's', shape: 'circle', d: 0.1 }] },
      );
      return [
        agree(
          'torque [N·m]',
          factorsOf(model, 1, { type: 'nodal', node: '1', moment: [1, 0, 0] }),
          (8.986819 * E * PI * 0.1 ** 4) / (64 * L),
          CLOSE,
        ),
      ];
    },
  },
  {
    name: 'What a buckling factor multiplies',
    source: 'Euler’s load, less what is not scaled',
    run: () => {
      const { whole, increment } = solveAll({
        ...simpleSpan({}, PLANE),
        loadCases: [{ id: 'G', loads: [force(1, [-0.25 * EULER, 0, 0])] }],
        combinations: [{ id: 'C', factors: { G: 2 } }],
        analyses: [
          { id: 'first', type: 'linear', load: 'G' },
          { id: 'whole', type: 'buckling', load: 'C', after: 'first' },
          { id: 'increment', type: 'buckling', load: 'C', after: 'first', scale: 'increment' },
        ],
      });
      const tensioned = factorsOf(span(PINNED, PINNED, { pretension: EULER }, PLANE), 1, {
        type: 'temperature',
        member: 'm0',
        change: EULER / (E * A * EXPANSION),
      });
      return [
        agree(
          'whole, increment, and with pretension',
          [...whole.factors, ...increment.factors, ...tensioned],
          [2, 3, 2],
          CLOSE,
        ),
      ];
    },
  },
];

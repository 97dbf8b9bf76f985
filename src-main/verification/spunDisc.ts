/** The suddenly spun disc of Kaul (2009), whose paper gives its results only in figures. */
import type { StudyOf } from '../../src-shared/model/studies.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { valueBetween } from '../engine/studies/histories.ts';
import { discOf } from '../engine/studies/spunDisc/disc.ts';
import { FIELDS, leap, Waves, type Stepping } from '../engine/studies/spunDisc/scheme.ts';
import { within, withinPercent, type ReferenceCase } from './reference.ts';
import { solveStudy, studyDocument } from './studies.ts';

const SERIES = 'An axisymmetric model of 30 polynomial terms, exact in time';
const SETTINGS = { type: 'spunDisc', pointsAcross: 21, step: 5e-7, duration: 2e-3, dissipation: 5e-5 };

const spun = (settings: object = {}): ReturnType<typeof solveStudy> =>
  solveStudy({ ...SETTINGS, ...settings });

const steel: ReferenceCase = {
  name: 'Steel disc at 100 rev/s',
  source: `Mean stresses: the closed form of a spinning ring. Ringing: ${SERIES.toLowerCase()}`,
  run() {
    const { numbers, lists } = spun();
    const [hoop, radial] = [lists.meanHoopStress, lists.meanRadialStress].map((values) =>
      values.map((value) => value / 1e6),
    );
    return [
      withinPercent('mean σθ at 0.1 m [MPa]', hoop[0], 235.53, 2),
      withinPercent('mean σθ at 0.2 m [MPa]', hoop[10], 127.16, 1),
      withinPercent('mean σθ at 0.3 m [MPa]', hoop[20], 74.38, 1),
      withinPercent('mean σr at 0.2 m [MPa]', radial[10], 47.94, 1),
      withinPercent('ringing [Hz]', numbers.frequency, 4478, 0.5),
      within('ringing without Coriolis force, closed form [Hz]', numbers.breathingFrequency, 4473.9, 0.05),
      ...[194.2, 457.4, 354.6].map((stress, k) =>
        within(
          `σθ at the bore after ${50 * (k + 1)} µs [MPa]`,
          valueBetween(lists.time, lists.sensor1, 50e-6 * (k + 1)) / 1e6,
          stress,
          5,
        ),
      ),
    ];
  },
};

const ringing = (name: string, settings: object, frequency: number): ReferenceCase => ({
  name,
  source: SERIES,
  long: true,
  run: () => [withinPercent('ringing [Hz]', spun(settings).numbers.frequency, frequency, 0.5)],
});

const variations: ReferenceCase = {
  name: 'More dissipation, and a coarser grid',
  source: 'The same scheme, programmed independently',
  long: true,
  run: () =>
    (
      [
        ['ε = 0.001', { dissipation: 0.001 }, 230.3],
        ['ε = 0.01', { dissipation: 0.01 }, 211.5],
        ['60 × 15 points', { pointsAround: 60, pointsAcross: 15 }, 232.4],
      ] as const
    ).map(([label, settings, stress]) =>
      within(
        `mean σθ at the bore with ${label} [MPa]`,
        spun(settings).lists.meanHoopStress[0] / 1e6,
        stress,
        0.2,
      ),
    ),
};

const fourCells: ReferenceCase = {
  name: 'A wave of four cells, at a Courant number of 0.5 and ε = 0.01',
  source: 'Closed form: |χ| = √(1 − 2ε)',
  run() {
    const wave = (values: number[]): Float64Array =>
      Float64Array.from(values.flatMap((value) => Array<number>(FIELDS).fill(value)));
    const levels = [wave([1, 0, -1, 0]), wave([0.8, 0.3, -0.8, -0.3])];
    for (let n = 0; n < 2; n++) {
      const [earlier, present] = levels.slice(-2);
      const rates = present.map(
        (_, k) => (present[(k + 3 * FIELDS) % (4 * FIELDS)] - present[(k + FIELDS) % (4 * FIELDS)]) / 2,
      );
      leap({ around: 4, across: 1 }, earlier, rates, 2 * 0.5, 0.01, earlier);
      levels.push(rates);
    }
    // Of complex amplitudes, aₙ₊₁aₙ₋₁ − aₙ² grows by the product of both factors χ, which are equal in size.
    const [first, second] = [0, 1].map((n) => {
      const [[a, b], [c, d], [e, f]] = levels.slice(n).map((level) => [level[0], level[FIELDS]]);
      return Math.hypot(a * e - b * f - c * c + d * d, a * f + b * e - 2 * c * d);
    });
    return [within('|χ|', Math.sqrt(second / first), 0.989949, 1e-6)];
  },
};

/** The steps until a stress passes 100 GPa, up to 4000. */
function stepsSurvived(dissipationFrom: Stepping['dissipationFrom']): number {
  const model = resolveModel(studyDocument(SETTINGS));
  const stepping = { spin: 200 * Math.PI, coriolis: true, step: 5e-7, dissipation: 0.01, dissipationFrom };
  const waves = new Waves(discOf(model, model.analyses[0] as StudyOf<'spunDisc'>), stepping);
  let steps = 0;
  for (; steps < 4000 && (steps % 50 > 0 || waves.present.every((value) => Math.abs(value) < 1e11)); steps++)
    waves.advance();
  return steps;
}

const levels: ReferenceCase = {
  name: 'Dissipation of 0.01 from either step',
  source: 'Kaul (2009), §III; the same schemes, programmed independently',
  run: () => [
    within(
      'diverges within 1200 steps, from the present step',
      Number(stepsSurvived('presentStep') <= 1200),
      1,
      0,
    ),
    within('steps that stay bounded, from the earlier step', stepsSurvived('earlierStep'), 4000, 0),
  ],
};

export const SPUN_DISC_CASES = [
  steel,
  ringing('Without Coriolis force', { coriolis: false }, 4473.9),
  ringing('At 1000 rev/s', { spinFrequency: 1000 }, 4860),
  variations,
  fourCells,
  levels,
];

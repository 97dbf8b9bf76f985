/** The clauses of EN 1995-1-1, against the same worked out directly from closed-form forces. */
import type { Duration } from '../../../src-shared/model/categories.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import type { Outcome } from '../../../src-shared/results/results.ts';
import type { TimberResult } from '../../../src-shared/results/timber.ts';
import { greatestIn } from '../../engine/timber/checkTables.ts';
import { resistanceOf } from '../../engine/timber/resistance.ts';
import { kdefOf, kmodOf, timberOf, type Timber } from '../../engine/timber/strength.ts';
import { Surveyor } from '../../engine/timber/survey.ts';
import { runAll, solveAll, within, withinPercent, type ReferenceCase } from '../reference.ts';
import { bentLaths, timberLine, type Keys } from './models.ts';

export const ratioIn = ({ members, laths }: TimberResult, check: string): number =>
  Math.max(
    ...[...Object.values(members), ...Object.values(laths)].map(
      ({ checks }) => checks.find((one) => one.check === check)?.utilisation ?? 0,
    ),
  );

/** A map's value at the crown of `bentLaths`, where the edges disturb the circle least. */
export function atCrown({ blocks }: Outcome, title: string): number {
  const [{ barIds, firstStation }] = blocksOf(blocks, 'shape');
  const field = blocksOf(blocks, 'field').find((one) => one.title === title);
  return field?.values[firstStation[barIds.indexOf('shell/0,0>A')]] ?? NaN;
}

/** Of a lath under the moment EI/R alone, of which this share remains. */
function workedLath(duration: Duration, share: number): number {
  const timber = timberOf({ id: 'oak', strengthClass: 'D30' }) as Timber;
  const section = { id: 'lath', shape: 'rectangle', b: 0.05, h: 0.035 } as const;
  const resistance = resistanceOf(timber, section, { holes: [0, 0], lengths: [1, 1, 1], kcr: 0.67 });
  const owners = [{ id: 'A1', isLath: true }];
  const surveyor = new Surveyor({ owners, bars: [{ owner: 0, resistance }], unchecked: [], assumed: [] }, [
    [0, 1],
  ]);
  const bent = [0, 0, 0, 0, (11e9 * 0.05 * 0.035 ** 3) / 12 / 8, 0];
  const layers = [{ forming: [...bent, ...bent], added: Array<number>(12).fill(0) }];
  const pass = { combination: '', kmod: kmodOf({ serviceClass: 2 }, duration) };
  surveyor.lath(0, { places: [0, 1], layers }, Array<number>(6).fill(share), pass);
  return greatestIn({ survey: surveyor.survey });
}

/** 4 m of 60 × 240 mm, drawn in two pieces, under 0.8 kN/m of weight and 1.2 kN/m of imposed load. */
export function joist(check: Keys, member: Keys = {}): Keys {
  const spread = (load: number): Keys[] =>
    ['m0', 'm1'].map((id) => ({ type: 'distributed', member: id, start: [0, 0, -load] }));
  return timberLine(
    [
      [0, 0],
      [1.5, 0],
      [4, 0],
    ],
    [0.06, 0.24],
    {
      supports: [
        { node: '0', fixed: ['ux', 'uz'] },
        { node: '2', fixed: ['uz'] },
      ],
      loadCases: [
        { id: 'G', category: 'permanent', loads: spread(800) },
        { id: 'Q', category: 'imposed', loads: spread(1200) },
      ],
      analyses: [{ id: 'check', type: 'timberCheck', serviceClass: 1, ...check }],
    },
    member,
  );
}

/** 3 m of 150 × 150 mm between pins, under a design load of 120 kN that lies 20 mm off its axis at both ends. */
const post = (analyses: Keys[]): Keys =>
  timberLine(
    [
      [0, 0],
      [0, 3],
    ],
    [0.15, 0.15],
    {
      supports: [
        { node: '0', fixed: ['ux', 'uz'] },
        { node: '1', fixed: ['ux'] },
      ],
      loadCases: [
        {
          id: 'P',
          duration: 'medium',
          loads: [
            { type: 'nodal', node: '1', force: [0, 0, -120e3], moment: [0, 2400, 0] },
            { type: 'nodal', node: '0', moment: [0, -2400, 0] },
          ],
        },
      ],
      analyses: analyses.map((one) => ({ type: 'timberCheck', loads: ['P'], ...one })),
    },
  );

/** Two pinned bars of 200 × 200 mm that rise 0.15 m over 5 m each, with a load at the top. */
export const shallowTruss = (load: number, check: Keys): Keys =>
  timberLine(
    [
      [0, 0],
      [5, 0.15],
      [10, 0],
    ],
    [0.2, 0.2],
    {
      supports: ['0', '2'].map((node) => ({ node, fixed: ['ux', 'uz'] })),
      loadCases: [
        { id: 'P', duration: 'short', loads: [{ type: 'nodal', node: '1', force: [0, 0, -load] }] },
      ],
      analyses: [{ id: 'check', type: 'timberCheck', loads: ['P'], ...check }],
    },
    { kind: 'truss' },
  );

/** Of that truss at the design stiffness, to within (rise/half-span)². */
export const snapLoad = (rise: number): number =>
  (2 * (11e9 / 1.3) * 0.04 * (rise / 5) ** 3) / (3 * Math.sqrt(3));

export const CHECK_CASES: ReferenceCase[] = [
  {
    name: 'A D30 lath of 50 × 35 mm, bent to 8 m',
    source: 'σ = E·t/2R = 24.06 N/mm², against fm,d = 27.0 and 18.0 N/mm² in service class 2',
    run() {
      const { surface } = solveAll({
        ...bentLaths(8, []),
        analyses: [{ id: 'surface', type: 'curvature', gridShell: 'shell' }],
      });
      return [
        within('utilisation in erection', workedLath('short', 1), 0.891, 5e-4),
        within(
          'utilisation in the long term, relaxed',
          workedLath('permanent', 1 / (1 + kdefOf({ serviceClass: 2 }))),
          0.743,
          5e-4,
        ),
        within('utilisation in the long term, unrelaxed', workedLath('permanent', 1), 1.337, 5e-4),
        within('least radius of the lath, m', surface.curvature.lathRadius, 7.13, 5e-3),
        within('curvature over its limit', surface.curvature.utilisation, 0.891, 1e-3),
        // Just under 40.4 mm, above which kh would fall below 1.3.
        within('thickest lath, m', surface.curvature.thickestLath ?? NaN, (2 * 8 * 27) / 11000, 1e-5),
      ];
    },
  },
  {
    name: 'The same lath, formed over a cylinder and checked',
    source:
      'The same values, at the crown. The released lath is not quite a circle, and carries some axial force',
    run() {
      const check = { type: 'timberCheck', after: 'form', checks: [] };
      const { relaxed, unrelaxed } = runAll(
        bentLaths(8, [
          { id: 'relaxed', ...check },
          { id: 'unrelaxed', ...check, forming: { remaining: 1 } },
        ]),
      );
      return [
        withinPercent('utilisation in erection', atCrown(relaxed, 'Utilisation: erection'), 0.891, 1),
        withinPercent(
          'utilisation in the long term, relaxed',
          atCrown(relaxed, 'Utilisation: long term'),
          0.743,
          1,
        ),
        withinPercent(
          'utilisation in the long term, unrelaxed',
          atCrown(unrelaxed, 'Utilisation: long term'),
          1.337,
          1,
        ),
      ];
    },
  },
  {
    name: 'A C24 joist',
    source: 'M = qL²/8, V = qL/2 and w = 5qL⁴/384EI in Eqs. 6.11, 6.13, 6.31 to 6.34 and 2.2 to 2.4',
    run() {
      const [{ timber }, { timber: final }] = [{}, { deflection: { final: 400 } }].map(
        (more) => solveAll(joist({ theory: 'linear', ...more })).check,
      );
      const q = 1.35 * 800 + 1.5 * 1200;
      const [W, Iz, J] = [(0.06 * 0.24 ** 2) / 6, (0.24 * 0.06 ** 3) / 12, 0.2808 * 0.24 * 0.06 ** 3];
      const bending = (q * 2) / W / ((0.8 * 24e6) / 1.3);
      const critical = (Math.PI * Math.sqrt((7.4e9 * Iz * 7.4e9 * J) / 16)) / (4 * W);
      const sag = (load: number): number => (5 * load * 4 ** 4) / (384 * 11e9 * W * 0.12);
      return [
        withinPercent('bending', ratioIn(timber, 'section'), bending, 0.01),
        withinPercent(
          'shear',
          ratioIn(timber, 'shear'),
          (1.5 * q * 2) / (0.67 * 0.06 * 0.24) / ((0.8 * 4e6) / 1.3),
          0.01,
        ),
        withinPercent(
          'lateral buckling',
          ratioIn(timber, 'buckling'),
          bending / (1.56 - 0.75 * Math.sqrt(24e6 / critical)),
          0.05,
        ),
        withinPercent('deflection at once', ratioIn(timber, 'deflection'), sag(2000) / (4 / 300), 0.2),
        withinPercent(
          'deflection with creep',
          ratioIn(final, 'deflection'),
          sag(800 * 1.6 + 1200 * 1.18) / (4 / 400),
          0.2,
        ),
      ];
    },
  },
  {
    name: 'A C24 post under an eccentric load',
    source: 'Eqs. 6.19 and 6.23, Euler’s load, and the secant formula with the stiffness E/γM',
    run() {
      const { first, second } = solveAll(
        post([
          { id: 'first', theory: 'linear', checks: [] },
          { id: 'second', checks: ['stability'], stability: { imperfection: 1e-7, upToFactor: 1 } },
        ]),
      );
      const [A, W, I] = [0.15 ** 2, 0.15 ** 3 / 6, 0.15 ** 4 / 12];
      const [c, m] = [120e3 / A / ((0.8 * 21e6) / 1.3), 2400 / W / ((0.8 * 24e6) / 1.3)];
      const slenderness = (3 / Math.sqrt(I / A) / Math.PI) * Math.sqrt(21 / 7400);
      const k = 0.5 * (1 + 0.2 * (slenderness - 0.3) + slenderness ** 2);
      const euler = (Math.PI ** 2 * 11e9 * I) / 9;
      const secant = 1 / Math.cos((Math.PI / 2) * Math.sqrt((1.3 * 120e3) / euler));
      return [
        withinPercent(
          'buckling, first order',
          ratioIn(first.timber, 'buckling'),
          c * (k + Math.sqrt(k * k - slenderness ** 2)) + m,
          0.01,
        ),
        withinPercent('section, second order', ratioIn(second.timber, 'section'), c * c + m * secant, 0.2),
        withinPercent(
          'buckling factor',
          second.timber.stability?.buckling?.factor ?? NaN,
          euler / 120e3,
          0.1,
        ),
      ];
    },
  },
  {
    name: 'A shallow truss with imperfections of both signs',
    source: 'The snap-through load 2EA·(h/a)³/3√3 of von Mises’s truss, with h ± 20 mm and E/γM',
    run() {
      const { timber } = solveAll(
        shallowTruss(2000, { stability: { imperfection: 0.02, upToFactor: 4 } }),
      ).check;
      const [low, high] = (timber.stability?.imperfect ?? [])
        .map(({ limit }) => 2000 * (limit ?? NaN))
        .sort((a, b) => a - b);
      return [
        withinPercent('limit load, flattened, N', low, snapLoad(0.13), 0.3),
        withinPercent('limit load, raised, N', high, snapLoad(0.17), 0.3),
      ];
    },
  },
];

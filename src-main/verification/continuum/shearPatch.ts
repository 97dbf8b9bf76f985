/** A patch in pure shear, seen from the polar frame and from the two older frames that Rankin compares with it. */
import { polarAngle } from '../../engine/elements/continuum/polar.ts';
import { placing, unstrained } from '../../engine/elements/continuum/corotation.ts';
import { outerSum, product, transform } from '../../engine/elements/continuum/tensors.ts';
import { solveAll, within, type Check, type ReferenceCase } from '../reference.ts';
import { loaded, rectangle } from './models.ts';

const SOURCE =
  'Rankin, Tables I and II, recomputed: they misprint 0.1180 and the principal strains of least squares';
const SHEAR = [1, 0.5, 0, 0.5, 1, 0, 0, 0, 1];

const aboutZ = (angle: number): number[] => [
  Math.cos(angle),
  -Math.sin(angle),
  0,
  Math.sin(angle),
  Math.cos(angle),
  0,
  0,
  0,
  1,
];

/** A frame makes Σ x wᵀ symmetric. The older frames differ from the polar one only in the weights w. */
const WEIGHTS = {
  alignedWithY: (): number[] => [0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0],
  leastSquares: (places: Float64Array): Float64Array => places,
};

/** Exx, Eyy, engineering Exy, the principal strains, and how far the frame turns beyond `rigid`, in degrees. */
function strains(length: number, rigid: number, older?: keyof typeof WEIGHTS): number[] {
  const corners = Float64Array.of(0, 0, 0, length / 2, 0, 0, length / 2, 0.5, 0, 0, 0.5, 0);
  const shape = unstrained(corners);
  transform(product(aboutZ(rigid), SHEAR), corners);
  const frame = older
    ? aboutZ(-polarAngle(outerSum(corners, WEIGHTS[older](shape.places))))
    : placing(shape, corners).frame;
  const U = product(frame, outerSum(corners, shape.mean.gradients));
  const [xx, yy, xy] = [U[0] - 1, U[4] - 1, U[1] + U[3]];
  const radius = Math.hypot(xx - yy, xy) / 2;
  const turn = Math.abs(Math.atan2(frame[1], frame[0]) - rigid);
  return [xx, yy, xy, (xx + yy) / 2 + radius, (xx + yy) / 2 - radius, (180 / Math.PI) * turn];
}

const NAMES = ['Exx', 'Eyy', 'Exy', 'E₁', 'E₂', 'turn of the frame, °'];

/** The older frames' turns are given to two decimals. */
const compare = (
  length: number,
  expected: number[],
  tolerance: number,
  older?: keyof typeof WEIGHTS,
): Check[] =>
  [0, 2].flatMap((rigid) =>
    strains(length, rigid, older).map((computed, k) =>
      within(
        `${length} × 1 m${rigid ? ', turned 2 rad' : ''}, ${NAMES[k]}`,
        computed,
        expected[k],
        older && k === 5 ? 0.005 : tolerance,
      ),
    ),
  );

function wholePatch(length: number): Check[] {
  const onEdge = (x: number, y: number): boolean => x !== length / 2 || y !== 0.5;
  const { a } = solveAll(
    loaded(rectangle(length, 1, 2, 2, {}), {
      held: ([x, y]) => ({ ux: onEdge(x, y) && 0.5 * y, uy: onEdge(x, y) && 0.5 * x, uz: 0 }),
      analysis: { tolerance: 1e-8 },
    }),
  );
  return [1.5, 0.5].map((expected, k) => {
    const found = Object.values(a.elements).map(({ stretches }) => stretches[k]);
    const worst = found.reduce((so, next) =>
      Math.abs(next - expected) > Math.abs(so - expected) ? next : so,
    );
    return within(`${length} × 1 m, solved patch, stretch ${k + 1}`, worst, expected, 1e-10);
  });
}

export const SHEAR_PATCH: ReferenceCase[] = [
  {
    name: 'Shear patch, polar frame',
    source: SOURCE,
    run: () =>
      [1, 2].flatMap((length) => [...compare(length, [0, 0, 1, 0.5, -0.5, 0], 1e-10), ...wholePatch(length)]),
  },
  {
    name: 'Shear patch, frame along the y side',
    source: SOURCE,
    run: () => compare(1, [-0.3292, 0.118, 0.8944, 0.3944, -0.6056, 26.57], 1e-4, 'alignedWithY'),
  },
  {
    name: 'Shear patch, least-squares frame',
    source: SOURCE,
    run: () => compare(2, [0.1015, -0.1858, 0.9578, 0.4578, -0.5422, 16.7], 1e-4, 'leastSquares'),
  },
];

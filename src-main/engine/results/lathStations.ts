/** What `parts.ts` finds for one rod, for all the bars of a grid shell at once, where they are plain and carry no load. */
import { rodForces, rodState, takeRod, type PlainRods } from '../elements/plainRods.ts';
import { END_MOMENT, FORCE, pushEnds, START_MOMENT } from '../elements/rodKinematics.ts';
import { compiled } from '../loops/compiled.ts';
import type { Stage } from '../structure/stage.ts';
import type { Pose } from '../structure/structure.ts';

/** A bar of a grid shell has its stations at these fractions of its length. */
export const LATH_PLACES = [0, 0.25, 0.5, 0.75, 1];

/** Three, three and six values at each station. */
interface LathStations {
  points: Float64Array;
  ups: Float64Array;
  forces: Float64Array;
}

// prettier-ignore
function traceLaths(stations: LathStations, pose: Pose, rods: PlainRods): void {
  const { points, ups, forces } = stations;
  const { links, table } = rods;
  const P = pose.positions, F = pose.frames, S = rodState;
  for (let rod = 0, s = 0; 3 * s < points.length; rod++) {
    takeRod(pose, rods, rod);
    pushEnds(S, F, links, 4 * rod, rodForces);
    const n1 = 3 * links[4 * rod], n2 = 3 * links[4 * rod + 1], f1 = 9 * links[4 * rod + 2], f2 = 9 * links[4 * rod + 3];
    const L = table[7 * rod], px = P[n2] - P[n1], py = P[n2 + 1] - P[n1 + 1], pz = P[n2 + 2] - P[n1 + 2];
    const fx = S[FORCE], fy = S[FORCE + 1], fz = S[FORCE + 2];
    for (let step = 0; step <= 4; step++, s++) {
      // The cubic of hermite.ts: its offset d from the first end, and its axes.
      const t = step / 4;
      const a = t * t * (3 - 2 * t), b = L * t * (1 - t) * (1 - t), c = L * t * t * (t - 1);
      const dx = a * px + b * F[f1] + c * F[f2], dy = a * py + b * F[f1 + 1] + c * F[f2 + 1], dz = a * pz + b * F[f1 + 2] + c * F[f2 + 2];
      const a1 = 6 * t * (1 - t), b1 = L * (1 - t) * (1 - 3 * t), c1 = L * t * (3 * t - 2);
      let xx = a1 * px + b1 * F[f1] + c1 * F[f2], xy = a1 * py + b1 * F[f1 + 1] + c1 * F[f2 + 1], xz = a1 * pz + b1 * F[f1 + 2] + c1 * F[f2 + 2];
      const ofX = 1 / Math.sqrt(xx * xx + xy * xy + xz * xz);
      xx *= ofX; xy *= ofX; xz *= ofX;
      let zx = (1 - t) * F[f1 + 6] + t * F[f2 + 6], zy = (1 - t) * F[f1 + 7] + t * F[f2 + 7], zz = (1 - t) * F[f1 + 8] + t * F[f2 + 8];
      const along = zx * xx + zy * xy + zz * xz;
      zx -= along * xx; zy -= along * xy; zz -= along * xz;
      const ofZ = 1 / Math.sqrt(zx * zx + zy * zy + zz * zz);
      zx *= ofZ; zy *= ofZ; zz *= ofZ;
      const yx = zy * xz - zz * xy, yy = zz * xx - zx * xz, yz = zx * xy - zy * xx;

      const last = step === 4;
      const mx = last ? -S[END_MOMENT] : S[START_MOMENT] - (dy * fz - dz * fy);
      const my = last ? -S[END_MOMENT + 1] : S[START_MOMENT + 1] - (dz * fx - dx * fz);
      const mz = last ? -S[END_MOMENT + 2] : S[START_MOMENT + 2] - (dx * fy - dy * fx);
      points[3 * s] = last ? P[n2] : P[n1] + dx; points[3 * s + 1] = last ? P[n2 + 1] : P[n1 + 1] + dy; points[3 * s + 2] = last ? P[n2 + 2] : P[n1 + 2] + dz;
      ups[3 * s] = zx; ups[3 * s + 1] = zy; ups[3 * s + 2] = zz;
      forces[6 * s] = xx * fx + xy * fy + xz * fz; forces[6 * s + 1] = yx * fx + yy * fy + yz * fz; forces[6 * s + 2] = zx * fx + zy * fy + zz * fz;
      forces[6 * s + 3] = xx * mx + xy * my + xz * mz; forces[6 * s + 4] = yx * mx + yy * my + yz * mz; forces[6 * s + 5] = zx * mx + zy * my + zz * mz;
    }
  }
}

const loopsFor = compiled({ traceLaths });

/** Gives the stations of a part, if it is such a bar. */
export function unloadedLaths(
  stage: Stage,
): (part: number) => (LathStations & { places: number[] }) | undefined {
  const { assembly, rods, others, from, to } = stage;
  const count = assembly.shell?.bars ?? 0;
  const isLoaded = (part: number): boolean => Boolean(from.parts[part] ?? to.parts[part]);
  if (!rods.plain || count === 0 || isLoaded(0) || others.some((group) => group.onRod))
    return () => undefined;
  const [points, ups, forces] = [15, 15, 30].map((width) => new Float64Array(width * count));
  loopsFor(Infinity).traceLaths({ points, ups, forces }, assembly.structure, rods.plain);
  return (part) =>
    part >= count || isLoaded(part)
      ? undefined
      : {
          points: points.subarray(15 * part, 15 * part + 15),
          ups: ups.subarray(15 * part, 15 * part + 15),
          forces: forces.subarray(30 * part, 30 * part + 30),
          places: LATH_PLACES,
        };
}

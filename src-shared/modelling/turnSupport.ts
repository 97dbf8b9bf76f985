/** Turns or mirrors a support. It gets inclined axes only where the global ones cannot say the same. */
import type { Axes } from '../geometry/memberAxes.ts';
import { cross, dot, scale, type Vector } from '../geometry/vector.ts';
import { DOFS, type Dof } from '../model/fields.ts';
import type { Support } from '../model/frame.ts';
import { axesOfSupport, GLOBAL_AXES } from '../model/placement.ts';
import { handOf, turned, type Motion } from './motion.ts';
import { defined, tidyVector, type Written } from './part.ts';

/** What each direction of the support has become, and whether it now points the other way. */
export type Renaming = Map<Dof, { dof: Dof; sign: number }>;

type WrittenSupport = Written<'supports'>;

const SQUARE = 1e-9;

const stiffnessOf = ({ fixed = [], springs }: WrittenSupport, dof: Dof): number =>
  fixed.includes(dof) ? Infinity : (springs?.[dof] ?? 0);

/** Whether it holds alike in all the directions that the motion mixes, as a pin does. */
const isUnmoved = (support: WrittenSupport, images: Vector[]): boolean =>
  DOFS.every((dof, k) =>
    images[k % 3].every(
      (share, j) =>
        Math.abs(share) < SQUARE || stiffnessOf(support, dof) === stiffnessOf(support, DOFS[k - (k % 3) + j]),
    ),
  ) &&
  (support.compressionOnly ?? []).every((dof) => images[DOFS.indexOf(dof)][DOFS.indexOf(dof)] > 1 - SQUARE);

function renamingIn(
  frame: Axes,
  support: WrittenSupport,
  images: Vector[],
  hand: number,
): Renaming | undefined {
  const renaming: Renaming = new Map();
  for (const [k, dof] of DOFS.entries()) {
    if (stiffnessOf(support, dof) === 0) continue;
    const j = frame.findIndex((axis) => Math.hypot(...cross(axis, images[k % 3])) < SQUARE);
    if (j < 0) return undefined;
    const sign = Math.sign(dot(frame[j], images[k % 3])) * (k < 3 ? 1 : hand);
    if (sign < 0 && support.compressionOnly?.some((name) => name === dof)) return undefined;
    renaming.set(dof, { dof: DOFS[k - (k % 3) + j], sign });
  }
  return renaming;
}

export const renamedValues = (
  values: Partial<Record<Dof, number>>,
  rename: (dof: Dof, value: number) => [Dof, number][],
): typeof values =>
  Object.fromEntries(DOFS.flatMap((dof) => (values[dof] === undefined ? [] : rename(dof, values[dof]))));

/** `displaced` says that a load moves the support, so that each of its directions must keep a name. */
export function turnedSupport(
  support: WrittenSupport,
  motion: Motion,
  displaced: boolean,
): [WrittenSupport, Renaming?] {
  const images = axesOfSupport(support as Support).map((axis) => turned(motion, axis));
  if (!support.axes && !displaced && isUnmoved(support, images)) return [support];
  const [[x, y, z], hand] = [images, handOf(motion)];
  // A reflection leaves the axes left-handed. One that may point either way is reversed, or else two change places.
  const frames: Axes[] = [
    GLOBAL_AXES,
    [x, scale(y, hand), z],
    [scale(x, hand), y, z],
    [x, y, scale(z, hand)],
    [y, x, z],
  ];
  const frame = frames.find((axes) => renamingIn(axes, support, images, hand)) as Axes;
  const renaming = renamingIn(frame, support, images, hand) as Renaming;
  const names = <Name extends Dof>(dofs: Name[] | undefined): Name[] | undefined =>
    dofs && (DOFS.filter((name) => dofs.some((dof) => renaming.get(dof)?.dof === name)) as Name[]);
  const next = defined<WrittenSupport>({
    ...support,
    fixed: names(support.fixed),
    springs:
      support.springs &&
      renamedValues(support.springs, (dof, value) =>
        value > 0 ? [[renaming.get(dof)?.dof ?? dof, value]] : [],
      ),
    compressionOnly: names(support.compressionOnly),
    axes: frame === GLOBAL_AXES ? undefined : { x: tidyVector(frame[0]), z: tidyVector(frame[2]) },
  });
  return [next, renaming];
}

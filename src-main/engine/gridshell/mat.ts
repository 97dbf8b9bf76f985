/** Turns a net into a structure of rods, one for each bar, and reads it back. */
import { project } from '../../../src-shared/geometry/surface.ts';
import { vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { GridShell } from '../../../src-shared/model/gridShell.ts';
import type { Rod } from '../elements/rod.ts';
import { ABOUT_Z, axesAt, BALL, StructureBuilder, type Structure } from '../structure/structure.ts';
import { DIRECTIONS, type Formwork, type Joint, type Net } from './net.ts';

export interface Mat {
  /** In the order of the structure's nodes. */
  joints: Joint[];
  structure: Structure;
  rods: Rod[];
}

/** Adds a joint as a node with a frame for each lath direction. */
export function addJoint(builder: StructureBuilder, shell: GridShell, net: Net, joint: Joint): void {
  const [first, second] = net.framesOf(joint);
  builder.tieFrame(
    builder.addNode(joint.at, first).node,
    second,
    shell.joint === 'spherical' ? BALL : ABOUT_Z,
  );
}

export function assembleMat({ shell, stiffness }: Formwork, net: Net): Mat {
  const joints = net.joints();
  const nodeOf = new Map<Joint | undefined, number>(joints.map((joint, node) => [joint, node]));
  const builder = new StructureBuilder();
  for (const joint of joints) addJoint(builder, shell, net, joint);
  const rods = joints.flatMap((joint, node) =>
    DIRECTIONS.flatMap((frame) => {
      const next = nodeOf.get(net.along(joint, frame, 1));
      return next === undefined
        ? []
        : [{ start: { node, frame }, end: { node: next, frame }, length: shell.spacing, ...stiffness }];
    }),
  );
  return { joints, structure: builder.build(), rods };
}

/**
 * The same rods, no stiffer along than across. A mat scissors into place many times faster on these, because
 * its masses are lighter. A short run on the true rods then takes out the stretch.
 */
export const stretchable = (rods: readonly Rod[]): Rod[] =>
  rods.map((rod) => ({ ...rod, EA: Math.min(rod.EA, (100 * Math.max(rod.EIy, rod.EIz)) / rod.length ** 2) }));

/** Copies the structure's state into its joints. */
export function readBack({ surface }: Formwork, { joints, structure }: Mat): void {
  joints.forEach((joint, node) => {
    joint.at = vectorAt(structure.positions, node);
    joint.frames = [axesAt(structure.frames, 2 * node), axesAt(structure.frames, 2 * node + 1)];
    joint.normal = project(surface, joint.at, joint.normal)?.normal ?? joint.normal;
  });
}

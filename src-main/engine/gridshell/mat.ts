/** Turns a net into a structure of rods, one for each bar, and reads it back. */
import { project } from '../../../src-shared/geometry/surface.ts';
import { vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { GridShell } from '../../../src-shared/model/gridShell.ts';
import type { Rod } from '../elements/rod.ts';
import type { RodStiffness } from '../elements/rodLaws.ts';
import { ABOUT_Z, axesAt, BALL, StructureBuilder, type End, type Structure } from '../structure/structure.ts';
import type { Formwork, Joint, Net } from './net.ts';

export interface Mat {
  /** In the order of the structure's nodes. */
  joints: readonly Joint[];
  structure: Structure;
  rods: Rod[];
}

/** Adds a joint as a node with a frame for each lath direction. */
export function addJoint(builder: StructureBuilder, shell: GridShell, net: Net, joint: Joint): void {
  builder.tieFrame(
    builder.addNode(joint.at, net.axesOf(joint, 0)).node,
    net.axesOf(joint, 1),
    shell.joint === 'spherical' ? BALL : ABOUT_Z,
  );
}

export const lathRod = (start: End, end: End, length: number, { EA, EIy, EIz, GJ }: RodStiffness): Rod => ({
  start,
  end,
  length,
  EA,
  EIy,
  EIz,
  GJ,
});

/** The place of each joint in a list. */
export function nodesOf(joints: readonly Joint[]): Map<Joint | undefined, number> {
  const nodeOf = new Map<Joint | undefined, number>();
  joints.forEach((joint, node) => nodeOf.set(joint, node));
  return nodeOf;
}

export function assembleMat({ shell, stiffness }: Formwork, net: Net): Mat {
  const joints = net.joints();
  const nodeOf = nodesOf(joints);
  const builder = new StructureBuilder();
  const rods: Rod[] = [];
  joints.forEach((joint, node) => {
    addJoint(builder, shell, net, joint);
    for (let frame = 0; frame < 2; frame++) {
      const next = nodeOf.get(net.beside(joint, frame));
      if (next !== undefined)
        rods.push(lathRod({ node, frame }, { node: next, frame }, shell.spacing, stiffness));
    }
  });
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

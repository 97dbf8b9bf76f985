/**
 * The ways of holding a mat while it is formed: sliding on the surface, or springs to the nearest point of it
 * (D'Amico, Kermani and Zhang 2014, §4.3.3).
 */
import { heightAbove } from '../../../src-shared/geometry/region.ts';
import { dot, normalPart, unit, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { ElementGroup } from '../structure/groups.ts';
import { addNodeBound, type Guides } from '../structure/structure.ts';
import type { Formwork, Joint } from './net.ts';

/** The surface is evaluated anew under a joint that has moved this share of the spacing. Until then it is flat. */
const STALE = 1e-4;

/** Tracks the foot of each joint on the surface. It guides those that slide there, and those on the ground. */
export class Footing implements Guides {
  readonly counts: Uint8Array;
  readonly normals: Float64Array;
  /** The surface's normal at each foot, and each joint's height above its foot. */
  readonly surfaceNormals: Float64Array;
  readonly heights: Float64Array;
  private readonly feet: Float64Array;
  private readonly normal = new Float64Array(3);
  private readonly curvature = new Float64Array(9);
  private readonly formwork: Formwork;
  private readonly joints: readonly Joint[];
  private readonly sliding: boolean;

  constructor(formwork: Formwork, joints: readonly Joint[], sliding: boolean) {
    this.formwork = formwork;
    this.joints = joints;
    this.sliding = sliding;
    this.counts = Uint8Array.from(
      joints,
      ({ loose, ground }) => Number(sliding && !loose) + Number(ground !== undefined),
    );
    this.normals = new Float64Array(6 * joints.length);
    this.surfaceNormals = new Float64Array(3 * joints.length);
    this.heights = new Float64Array(joints.length);
    this.feet = new Float64Array(3 * joints.length).fill(Number.MAX_SAFE_INTEGER);
  }

  restore(positions: Float64Array): number | undefined {
    const { joints, feet, surfaceNormals: n, heights } = this;
    const stale = (STALE * this.formwork.shell.spacing) ** 2;
    for (let node = 0; node < joints.length; node++) {
      const { loose, ground } = joints[node];
      if (loose) continue;
      const at = 3 * node;
      const dx = positions[at] - feet[at];
      const dy = positions[at + 1] - feet[at + 1];
      const dz = positions[at + 2] - feet[at + 2];
      heights[node] = dx * n[at] + dy * n[at + 1] + dz * n[at + 2];
      if (
        dx * dx + dy * dy + dz * dz - heights[node] * heights[node] > stale &&
        !this.findFoot(positions, node)
      )
        return node;
      if (this.sliding) {
        for (let k = 0; k < 3; k++) {
          positions[at + k] -= heights[node] * n[at + k];
          this.normals[6 * node + k] = n[at + k];
        }
        heights[node] = 0;
      }
      if (ground !== undefined) this.keepOnGround(positions, node, ground);
    }
    return undefined;
  }

  tangent(forces: Float64Array): Float64Array {
    const { joints, surfaceNormals: n } = this;
    const tangent = new Float64Array(9 * joints.length);
    for (let node = 0; this.sliding && node < joints.length; node++) {
      const { loose, ground } = joints[node];
      if (loose) continue;
      const at = 3 * node;
      let pressure = forces[at] * n[at] + forces[at + 1] * n[at + 1] + forces[at + 2] * n[at + 2];
      if (ground !== undefined) {
        // The ground takes a share of the force, and is flat.
        const dual = normalPart(vectorAt(n, node), unit(this.formwork.shell.region[ground].normal));
        pressure = dot(vectorAt(forces, node), dual) / dot(vectorAt(n, node), dual);
      }
      const matrix = this.curvatureAt(node);
      for (let k = 0; k < 9; k++) tangent[9 * node + k] = pressure * matrix[k];
    }
    return tangent;
  }

  /** The change of the surface's normal with a move along it from a joint's foot: 3 × 3, until the next call. */
  curvatureAt(node: number): Float64Array {
    const { feet, surfaceNormals: n, normal, curvature } = this;
    const { surface, shell } = this.formwork;
    const step = STALE * shell.spacing;
    const at = 3 * node;
    for (let axis = 0; axis < 3; axis++) {
      for (let k = 0; k < 3; k++)
        normal[k] = feet[at + k] + step * ((k === axis ? 1 : 0) - n[at + axis] * n[at + k]);
      const found = Number.isFinite(surface.offset(normal[0], normal[1], normal[2], normal));
      for (let k = 0; k < 3; k++) curvature[3 * axis + k] = found ? (normal[k] - n[at + k]) / step : 0;
    }
    return curvature;
  }

  /** One step of Eq. 54 from below the joint. Repeated as the joint moves, it keeps to the closest point. */
  private findFoot(positions: Float64Array, node: number): boolean {
    const { feet, surfaceNormals: n, normal } = this;
    const at = 3 * node;
    for (let k = at; k < at + 3; k++) feet[k] = positions[k] - this.heights[node] * n[k];
    const offset = this.formwork.surface.offset(feet[at], feet[at + 1], feet[at + 2], normal);
    let height = 0;
    for (let k = 0; k < 3; k++) {
      feet[at + k] -= offset * normal[k];
      n[at + k] = normal[k];
      height += (positions[at + k] - feet[at + k]) * normal[k];
    }
    this.heights[node] = height;
    return Number.isFinite(offset);
  }

  private keepOnGround(positions: Float64Array, node: number, ground: number): void {
    const plane = this.formwork.shell.region[ground];
    const up = unit(plane.normal);
    const way = this.sliding ? unit(normalPart(up, vectorAt(this.surfaceNormals, node))) : up;
    const move =
      -heightAbove(plane, vectorAt(positions, node)) / (way[0] * up[0] + way[1] * up[1] + way[2] * up[2]);
    for (let k = 0; k < 3; k++) positions[3 * node + k] += move * way[k];
    this.normals.set(way, 6 * node + 3 * (this.counts[node] - 1));
  }
}

/** A spring from each joint to its foot. It pulls along the normal only, so it does not stretch the laths. */
export function surfaceSprings(footing: Footing, stiffness: Float64Array): ElementGroup {
  const { heights, surfaceNormals: n } = footing;
  return {
    addActions(_, { forces }) {
      for (let node = 0; node < stiffness.length; node++) {
        for (let k = 3 * node; k < 3 * node + 3; k++) forces[k] -= stiffness[node] * heights[node] * n[k];
      }
    },
    addTangent(_, tangent) {
      stiffness.forEach((spring, node) => {
        const along = (k: number): number => n[3 * node + Math.floor(k / 3)] * n[3 * node + (k % 3)];
        const matrix = footing
          .curvatureAt(node)
          .map((entry, k) => spring * (along(k) + heights[node] * entry));
        tangent.addMoves([node], matrix);
      });
    },
    addStiffnessBounds(_, bounds) {
      stiffness.forEach((spring, node) => addNodeBound(bounds, node, 0, spring, 0, 0, 0));
    },
  };
}

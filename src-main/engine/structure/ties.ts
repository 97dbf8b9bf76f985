/**
 * How a tied frame follows its node. A bolted joint is one shared axis and a scissor angle, held exactly;
 * D'Amico, Kermani and Zhang (2014, Eq. 40) average two free axes instead, which leaves a moment unbalanced.
 */
import type { int } from '../loops/compiled.ts';
import { squareUp, turnFrame } from './rotation.ts';
import { BALL, RIGID, type Structure } from './structure.ts';

/** For each value of `released`: the one axis of a hinge, or the two of a universal joint. */
const FIRST_AXIS = [-1, 0, 1, 0, 2, 0, 1, -1];
const SECOND_AXIS = [-1, -1, -1, 1, -1, 2, 2, -1];

/** Writes the direction in which the node's own frame now carries one axis of a tied frame. */
function seatedAxis(structure: Structure, own: int, tied: int, axis: int, out: Float64Array, to: int): void {
  const { frames, seats } = structure;
  const from = 9 * own;
  const a = seats[9 * tied + 3 * axis];
  const b = seats[9 * tied + 3 * axis + 1];
  const c = seats[9 * tied + 3 * axis + 2];
  out[to] = a * frames[from] + b * frames[from + 3] + c * frames[from + 6];
  out[to + 1] = a * frames[from + 1] + b * frames[from + 4] + c * frames[from + 7];
  out[to + 2] = a * frames[from + 2] + b * frames[from + 5] + c * frames[from + 8];
}

const seated = new Float64Array(3);

export function hingeCount(released: int): int {
  return (FIRST_AXIS[released] >= 0 ? 1 : 0) + (SECOND_AXIS[released] >= 0 ? 1 : 0);
}

/** The axis of a hinge, or the two of a universal joint: the first turns with the node, the second with the frame. */
export function writeHingeAxes(structure: Structure, own: int, tied: int, out: Float64Array, to: int): void {
  const first = FIRST_AXIS[structure.released[tied]];
  const second = SECOND_AXIS[structure.released[tied]];
  if (first >= 0) seatedAxis(structure, own, tied, first, out, to);
  for (let k = 0; second >= 0 && k < 3; k++) out[to + 3 + k] = structure.frames[9 * tied + 3 * second + k];
}

/** Writes the part of v in the directions about which a tied frame can turn by itself. */
export function freePart(
  structure: Structure,
  own: int,
  tied: int,
  vx: number,
  vy: number,
  vz: number,
  out: Float64Array,
): void {
  const { frames } = structure;
  const released = structure.released[tied];
  if (released === RIGID || released === BALL) {
    const share: number = released === BALL ? 1 : 0;
    out[0] = share * vx;
    out[1] = share * vy;
    out[2] = share * vz;
  } else if (SECOND_AXIS[released] < 0) {
    const axis = 9 * tied + 3 * FIRST_AXIS[released];
    const along = vx * frames[axis] + vy * frames[axis + 1] + vz * frames[axis + 2];
    out[0] = along * frames[axis];
    out[1] = along * frames[axis + 1];
    out[2] = along * frames[axis + 2];
  } else {
    // One arm of the cross turns with the node, and the other with the tied frame.
    seatedAxis(structure, own, tied, FIRST_AXIS[released], seated, 0);
    const axis = 9 * tied + 3 * SECOND_AXIS[released];
    const first = vx * seated[0] + vy * seated[1] + vz * seated[2];
    const second = vx * frames[axis] + vy * frames[axis + 1] + vz * frames[axis + 2];
    for (let k = 0; k < 3; k++) out[k] = first * seated[k] + second * frames[axis + k];
  }
}

const free = new Float64Array(3);

/** Moves onto a node's own frame the parts of its tied frames' moments that their ties carry. */
export function passMomentsToNode(structure: Structure, node: int, moments: Float64Array): void {
  const own = structure.firstFrame[node];
  for (let tied = own + 1; tied < structure.firstFrame[node + 1]; tied++) {
    freePart(structure, own, tied, moments[3 * tied], moments[3 * tied + 1], moments[3 * tied + 2], free);
    for (let k = 0; k < 3; k++) {
      moments[3 * own + k] += moments[3 * tied + k] - free[k];
      moments[3 * tied + k] = free[k];
    }
  }
}

/** Makes a tied frame meet its tie exactly. */
export function reseat(structure: Structure, own: int, tied: int): void {
  const { frames } = structure;
  const released = structure.released[tied];
  const first = FIRST_AXIS[released];
  const second = SECOND_AXIS[released];
  if (released === RIGID) {
    for (let axis = 0; axis < 3; axis++) seatedAxis(structure, own, tied, axis, frames, 9 * tied + 3 * axis);
  } else if (second >= 0) {
    // Square the tied arm to the node's arm, in a spare triad; then square the tied frame to that arm.
    seatedAxis(structure, own, tied, first, cross, 0);
    for (let k = 0; k < 3; k++) cross[3 + k] = frames[9 * tied + 3 * second + k];
    squareUp(cross, 0, 0, 1);
    for (let k = 0; k < 3; k++) frames[9 * tied + 3 * second + k] = cross[3 + k];
    squareUp(frames, tied, second, first);
  } else if (first >= 0) {
    seatedAxis(structure, own, tied, first, frames, 9 * tied + 3 * first);
    squareUp(frames, tied, first, first === 0 ? 1 : 0);
  }
}

const cross = new Float64Array(9);

/**
 * Turns all frames of a node by `scale` times their `spins`, three numbers a frame. A tied frame takes
 * its own spin where it is free, and the node's where it is not.
 */
export function turnNode(structure: Structure, node: int, spins: Float64Array, scale: number): void {
  const { frames, firstFrame, released } = structure;
  const own = firstFrame[node];
  const wx = scale * spins[3 * own];
  const wy = scale * spins[3 * own + 1];
  const wz = scale * spins[3 * own + 2];
  for (let tied = own + 1; tied < firstFrame[node + 1]; tied++) {
    if (released[tied] === RIGID) continue;
    const at = 3 * tied;
    freePart(
      structure,
      own,
      tied,
      scale * spins[at] - wx,
      scale * spins[at + 1] - wy,
      scale * spins[at + 2] - wz,
      free,
    );
    turnFrame(frames, tied, wx + free[0], wy + free[1], wz + free[2]);
  }
  turnFrame(frames, own, wx, wy, wz);
  for (let tied = own + 1; tied < firstFrame[node + 1]; tied++) reseat(structure, own, tied);
}

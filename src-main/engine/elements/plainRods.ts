/** Compiled loops over plain rods: those of a grid shell, straight at rest and with no forces locked in. */
import { compiled, type int } from '../loops/compiled.ts';
import { addMatrix, type Columns, type Filling, type Rows } from '../structure/columns.ts';
import type { Actions, Pose } from '../structure/structure.ts';
import { addLawTangent, addThrust, takeCubic, writeForces, type Constants } from './beamColumn.ts';
import { addRodActions, pushEnds, STATE_SIZE, strainRod } from './rodKinematics.ts';
import { shearRatio, type RodStiffness } from './rodLaws.ts';
import { rodTangent } from './rodTangent.ts';

export interface PlainRods {
  /** The two nodes and the two frames of each rod. */
  links: Int32Array;
  /** Its length, EA, GJ, EIy and EIz, and its two shear ratios. */
  table: Float64Array;
}

export function plainRods(
  rods: readonly (RodStiffness & { length: number })[],
  links: Int32Array,
): PlainRods {
  const table = new Float64Array(7 * rods.length);
  rods.forEach((rod, index) => {
    const at = 7 * index;
    table[at] = rod.length;
    table[at + 1] = rod.EA;
    table[at + 2] = rod.GJ;
    table[at + 3] = rod.EIy;
    table[at + 4] = rod.EIz;
    for (let plane = 0; rod.shear && plane < 2; plane++)
      table[at + 5 + plane] = shearRatio(rod, rod.length, plane);
  });
  return { links, table };
}

/** Of the rod in hand. Its strains come first in its state. */
const rodLaw: Constants = {
  length: 0,
  axial: 0,
  twist: 0,
  bendY: 0,
  bendZ: 0,
  ratioY: 0,
  ratioZ: 0,
  green: 0,
};
export const rodState = new Float64Array(STATE_SIZE);
export const rodForces = new Float64Array(6);
const lawTangent = new Float64Array(36);
const rodTriples = new Int32Array(4);

/** Takes a rod in hand: its law, its strains and its forces. */
export function takeRod(pose: Pose, rods: PlainRods, rod: int): void {
  const { table } = rods;
  const at = 7 * rod;
  const length = table[at];
  rodLaw.length = length;
  rodLaw.axial = table[at + 1] / length;
  rodLaw.twist = table[at + 2] / length;
  rodLaw.bendY = table[at + 3] / length;
  rodLaw.bendZ = table[at + 4] / length;
  rodLaw.ratioY = table[at + 5];
  rodLaw.ratioZ = table[at + 6];
  rodLaw.green = 1 / length;
  strainRod(rodState, pose, rods.links, 4 * rod, length);
  takeCubic(rodLaw, rodState);
  writeForces(rodLaw, rodState, rodForces);
  rodForces[1] = rodLaw.twist * rodState[1];
}

function addPlainActions(actions: Actions, pose: Pose, rods: PlainRods): void {
  const { links } = rods;
  for (let rod = 0; 4 * rod < links.length; rod++) {
    takeRod(pose, rods, rod);
    pushEnds(rodState, pose.frames, links, 4 * rod, rodForces);
    addRodActions(actions, rodState, links, 4 * rod);
  }
}

function writePlainStresses(stresses: Float64Array, pose: Pose, rods: PlainRods): void {
  for (let rod = 0; 6 * rod < stresses.length; rod++) {
    takeRod(pose, rods, rod);
    for (let k = 0; k < 6; k++) stresses[6 * rod + k] = rodForces[k];
  }
}

/** Without `stresses`, the rods have their own. */
function addPlainMatrices(
  values: Float64Array,
  sign: number,
  columns: Columns,
  rows: Rows,
  pose: Pose,
  rods: PlainRods,
  stresses: Float64Array,
): void {
  const { links } = rods;
  const nodes: int = columns.leaders.length;
  for (let rod = 0; 4 * rod < links.length; rod++) {
    takeRod(pose, rods, rod);
    for (let k = 0; k < 36; k++) lawTangent[k] = 0;
    addLawTangent(rodLaw, rodState, lawTangent);
    lawTangent[7] = rodLaw.twist;
    if (stresses.length > 0) {
      addThrust(rodLaw, stresses[6 * rod] - rodForces[0], lawTangent, rodState[0]);
      for (let k = 0; k < 6; k++) rodForces[k] = stresses[6 * rod + k];
    }
    for (let end = 0; end < 2; end++) {
      rodTriples[2 * end] = links[4 * rod + end];
      rodTriples[2 * end + 1] = nodes + links[4 * rod + 2 + end];
    }
    addMatrix(
      values,
      sign,
      columns,
      rows,
      rodTriples,
      4,
      rodTangent(pose, links, 4 * rod, rodForces, lawTangent),
    );
  }
}

const loopsFor = compiled({ addPlainActions, addPlainMatrices, writePlainStresses });

export const plainLoops = loopsFor(Infinity);

export function addPlainTangent(
  { parts, columns, rows }: Filling,
  pose: Pose,
  rods: PlainRods,
  stresses: Float64Array = new Float64Array(0),
): void {
  for (const { values, sign } of parts)
    plainLoops.addPlainMatrices(values, sign, columns, rows, pose, rods, stresses);
}

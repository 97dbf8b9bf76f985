/** Gathers the matrices of two-noded parts into one sparse matrix over the joints' unknowns. */
import { BlockPattern, factorise, SymmetricMatrix, type Factor } from '../linalg/index.ts';
import { dotSix, UNIT_MOTIONS, type Joints } from './joints.ts';

/** Its matrices run over the six motions of each node in global axes, then over its own unknowns. */
export interface Coupled {
  nodes: readonly [number, number];
  own?: number;
}

/** One way in which a part resists: a scalar spring on a combination of its nodes' twelve motions. */
export interface Spring {
  /** Its stretch under a unit of each motion, which is also the force that each takes from a unit tension. */
  stretch: number[];
  stiffness: number;
  /** 1 if it takes only tension, −1 if only compression, 0 if both. */
  sense: -1 | 0 | 1;
}

export interface Part extends Coupled {
  /** Parts that differ only in their place may share these. */
  springs: readonly Spring[];
  /** Where they begin among all the springs of the frame. */
  firstSpring: number;
}

/** Whether none of its springs is slack. */
export function acts({ springs, firstSpring }: Part, active: Uint8Array): boolean {
  for (let k = 0; k < springs.length; k++) if (!active[firstSpring + k]) return false;
  return true;
}

/** `index` is the spring's place in the frame. */
type StiffnessOf = (spring: Spring, index: number) => number;

export function stretchOf({ nodes }: Coupled, { stretch }: Spring, motion: Float64Array): number {
  const first = 6 * nodes[0];
  const second = 6 * nodes[1];
  let sum = 0;
  for (let k = 0; k < 6; k++) sum += stretch[k] * motion[first + k] + stretch[6 + k] * motion[second + k];
  return sum;
}

/** Adds `factor` times twelve values to the six of each of the part's nodes. */
export function addToNodes(
  { nodes }: Coupled,
  twelve: readonly number[],
  factor: number,
  to: Float64Array,
): void {
  for (let k = 0; k < 6; k++) {
    to[6 * nodes[0] + k] += factor * twelve[k];
    to[6 * nodes[1] + k] += factor * twelve[6 + k];
  }
}

/** A 12 × 12 matrix. */
export function springMatrix(
  { springs, firstSpring }: Part,
  stiffnessOf: StiffnessOf,
  matrix: Float64Array = new Float64Array(144),
): Float64Array {
  matrix.fill(0);
  for (let k = 0; k < springs.length; k++) {
    const { stretch } = springs[k];
    const stiffness = stiffnessOf(springs[k], firstSpring + k);
    for (let i = 0; i < 12; i++) {
      const force = stiffness * stretch[i];
      if (force !== 0) for (let j = 0; j < 12; j++) matrix[12 * i + j] += force * stretch[j];
    }
  }
  return matrix;
}

export class Assembly {
  readonly joints: Joints;
  readonly pattern: BlockPattern;
  private readonly ownBlock = new Map<Coupled, number>();

  constructor(joints: Joints, parts: readonly Coupled[]) {
    this.joints = joints;
    const sizes = joints.joints.map(({ free }) => free.length);
    const couplings: number[] = [];
    for (const part of parts) {
      const [first, second] = [joints.jointOf[part.nodes[0]], joints.jointOf[part.nodes[1]]];
      couplings.push(first, second);
      if (!part.own) continue;
      this.ownBlock.set(part, sizes.length);
      couplings.push(first, sizes.length, second, sizes.length);
      sizes.push(part.own);
    }
    this.pattern = new BlockPattern(sizes, couplings);
  }

  firstOwnUnknown(part: Coupled): number {
    return this.pattern.blockStart[this.ownBlock.get(part) ?? 0];
  }

  add(matrix: SymmetricMatrix, part: Coupled, values: ArrayLike<number>): void {
    const { nodes, own = 0 } = part;
    const motions = [this.joints.motions[nodes[0]], this.joints.motions[nodes[1]]];
    const unknowns: number[] = [];
    for (let end = 0; end < 2; end++) {
      const first = this.joints.firstUnknownOf(nodes[end]);
      for (let j = 0; j < motions[end].length; j++) unknowns.push(first + j);
    }
    for (let j = 0, first = own && this.firstOwnUnknown(part); j < own; j++) unknowns.push(first + j);
    if (motions[0] === UNIT_MOTIONS && motions[1] === UNIT_MOTIONS) return matrix.add(unknowns, values);

    // Each pass reduces the rows and transposes, so that two give Tᵀ A T.
    const reduced = (from: ArrayLike<number>, rows: number): Float64Array => {
      const to = new Float64Array(unknowns.length * rows);
      for (let row = 0; row < rows; row++) {
        const start = row * (12 + own);
        let column = 0;
        for (const motion of motions[0]) to[rows * column++ + row] = dotSix(motion, from, start);
        for (const motion of motions[1]) to[rows * column++ + row] = dotSix(motion, from, start + 6);
        for (let j = 0; j < own; j++) to[rows * column++ + row] = from[start + 12 + j];
      }
      return to;
    };
    matrix.add(unknowns, reduced(reduced(values, 12 + own), unknowns.length));
  }

  stiffness(parts: readonly Part[], stiffnessOf: StiffnessOf): SymmetricMatrix {
    const matrix = new SymmetricMatrix(this.pattern);
    const values = new Float64Array(144);
    const { jointOf } = this.joints;
    for (const part of parts) {
      const [first, second] = part.nodes;
      const insideRigidJoint = first !== second && jointOf[first] === jointOf[second];
      if (!insideRigidJoint) this.add(matrix, part, springMatrix(part, stiffnessOf, values));
    }
    return matrix;
  }
}

/**
 * Factorises a positive semi-definite matrix, adding to its diagonal the least multiple of `measure` from
 * `shift` upwards that leaves every pivot positive. Whoever solves with it must correct for that by iteration.
 * Pivots are reported as ratios to `PIVOT_UNIT` · `measure`.
 */
export function factoriseShifted(
  matrix: SymmetricMatrix,
  measure: Float64Array,
  shift: number,
  onProgress?: (fraction: number) => void,
  once?: boolean,
): Factor {
  const reference = measure.map((value) => PIVOT_UNIT * value);
  for (let added = 0, wanted = shift; ; wanted = Math.max(4e-15, 30 * wanted)) {
    if (wanted > added) measure.forEach((value, i) => matrix.addDiagonal(i, (wanted - added) * value));
    added = wanted;
    const factor = factorise(matrix, { reference, onProgress, once });
    if (factor.zeroPivots.length + factor.negativePivots === 0 || added > 1e-6) return factor;
    factor.release();
  }
}

export const PIVOT_UNIT = 1e-2;

/** The equations of equilibrium of a structure in its unknowns: their residual, and their factorised tangent. */
import {
  factorise,
  gmres,
  solveDense,
  symmetricEigen,
  SymmetricMatrix,
  type Factor,
} from '../linalg/index.ts';
import { addCombination, addScaled, dot, split, weightsAlong } from '../linalg/vectors.ts';
import { actionsOf, type ElementGroup } from '../structure/groups.ts';
import { moveStructure, type Motion } from '../structure/motion.ts';
import { extentOf, noActions, type Actions, type Guides, type Structure } from '../structure/structure.ts';
import { Assembler, multiplySkew } from './assembler.ts';
import { measuresFor, ROUND_OFF } from './measures.ts';
import { Unknowns } from './unknowns.ts';

export interface Tangent {
  symmetric: SymmetricMatrix;
  skew?: SymmetricMatrix;
  /** Each adds its own square to the symmetric part. */
  wide: Float64Array[];
}

/** What a tangent's stiffness of stress rests on: the actions on the structure, and the `stresses` of each group. */
export interface Stresses {
  actions: Actions;
  within: (Float64Array | undefined)[];
}

export interface Linearised {
  tangent: Tangent;
  /** Its symmetric part, with what stands in for missing stiffness. */
  matrix: SymmetricMatrix;
  solve(b: Float64Array): Float64Array;
  /** With the symmetric part alone. */
  solveSymmetric(b: Float64Array): Float64Array;
  /** The number of negative eigenvalues of the symmetric part. */
  negative: number;
  /** Whether some node can move without any stiffness. */
  loose: boolean;
  /** Hands the factor's memory to the next. It can solve no more. */
  release(): void;
}

/** Shares of the greatest stiffness of the same kind at the node. Below these, a spin or a move has none. */
const IDLE_SPIN = 1e-10;
const LOOSE_MOVE = 1e-13;
/** What then stands in for it, in the tangent only. */
const STAND_IN = 1e-9;
/** A pivot nearer to zero belongs to a neutral motion, such as a round column's choice of the way to buckle. */
const NEUTRAL = 1e-11;
/** More spins without stiffness than this are those of a hinged truss, and are not tested one by one. */
const MOST_SWINGS = 100;

export class Equations {
  readonly structure: Structure;
  readonly groups: readonly ElementGroup[];
  readonly unknowns: Unknowns;
  /** A typical element's length. */
  readonly lever: number;
  /** Multiplied by these, moves compare with spins. */
  readonly scales: Float64Array;
  /** From the last tangent: the greatest stiffness of each unknown's kind at its node. */
  stiffnesses: Float64Array;
  /** The greatest unbalanced force, or moment over the lever, of the last residual; and its node. */
  greatest = { residual: 0, node: 0 };
  /** A node that has run off its guide. */
  lost: number | undefined;
  /** Of the last residual, before supports, guides and ties take their share. */
  actions: Actions;
  private readonly guides: Guides | undefined;
  private readonly extent: number;
  private readonly measures: ReturnType<typeof measuresFor>;
  private unbalanced: Float64Array;
  private noise: Float64Array;
  private idleSpins: number[] | undefined;

  constructor(structure: Structure, groups: readonly ElementGroup[], guides?: Guides) {
    [this.structure, this.groups, this.guides] = [structure, groups, guides];
    guides?.restore(structure.positions);
    const { size, spins, pairs } = (this.unknowns = new Unknowns(structure, groups, guides));
    this.extent = extentOf(structure) || 1;
    this.measures = measuresFor(structure.fixed.length);
    this.lever = this.measures.meanSpan(structure.positions, pairs) || this.extent;
    this.scales = new Float64Array(size);
    this.measures.writeScales(this.scales, spins, this.lever);
    this.actions = noActions(structure);
    [this.stiffnesses, this.unbalanced, this.noise] = [0, 1, 2].map(() => new Float64Array(size));
  }

  /** Only then do the tangent's pivots tell whether an equilibrium is stable. */
  get conservative(): boolean {
    return this.groups.every(({ conservative }) => conservative !== false);
  }

  /** The unbalanced action on each unknown. The next tangent is taken in this state. */
  residual(): Float64Array {
    const { unknowns, scales, lever } = this;
    unknowns.renew();
    this.actions = actionsOf(this.structure, this.groups);
    const unbalanced = (this.unbalanced = unknowns.reduce(this.actions));
    const worst = this.measures.worstUnknown(unbalanced, scales, lever);
    this.greatest =
      worst < 0
        ? { residual: 0, node: 0 }
        : { residual: Math.abs(unbalanced[worst]) / (scales[worst] * lever), node: unknowns.nodes[worst] };
    return unbalanced;
  }

  /** Whether the last residual is below a force everywhere, or else is rounding error. */
  isWithin(tolerance: number): boolean {
    return this.measures.firstUnbalanced(this.unbalanced, this.noise, this.scales, this.lever, tolerance) < 0;
  }

  /** The greatest force that rounding alone can leave unbalanced. */
  roundOff(): number {
    return this.noise.reduce(
      (most, value, k) => Math.max(most, value / (this.scales[k] * this.lever)),
      1e-300,
    );
  }

  /**
   * Of the present state, or as if that had other stresses.
   * @param spare An earlier one, which is overwritten.
   */
  tangent({ actions, within }: Stresses = { actions: this.actions, within: [] }, spare?: Tangent): Tangent {
    const { structure, unknowns } = this;
    // A support that holds one spin of three is a moment of fixed direction.
    const skew =
      !this.conservative || structure.fixed.some((bits) => bits > 7 && [1, 2, 4].includes(bits >> 3));
    const assembler = new Assembler(unknowns, skew, spare?.symmetric);
    this.groups.forEach((group, k) => {
      if (within[k]) group.addTangentUnder?.(structure, within[k], assembler);
      else group.addTangent?.(structure, assembler);
    });
    if (this.guides) assembler.addAtNodes(this.guides.tangent(actions.forces));
    assembler.addTurning(actions);
    const wide = this.groups
      .flatMap((group) => group.wideSprings ?? [])
      .map(({ nodes, weights }) => {
        const pull = noActions(structure);
        for (let k = 0; k < nodes.length; k++)
          for (let axis = 0; axis < 3; axis++) pull.forces[3 * nodes[k] + axis] += weights[3 * k + axis];
        return unknowns.reduce(pull);
      });
    this.measure(assembler.symmetric.diagonal());
    return { symmetric: assembler.symmetric, skew: assembler.skew, wide };
  }

  /**
   * @param drag A stiffness against every motion, which shortens the step.
   * @param holdsIdle Holds the spins that nothing resists, so that they are not the softest mode.
   * @throws NumericalFailure
   */
  linearise(tangent: Tangent = this.tangent(), drag: number = 0, holdsIdle: boolean = false): Linearised {
    const { factor, matrix, loose, low } = this.factorised(tangent, drag, holdsIdle);
    const { skew, wide } = tangent;
    // Woodbury's identity brings in the wide springs, and Haynsworth's their share of the negative eigenvalues.
    const springs = new Float64Array(wide.length * factor.size);
    wide.forEach((spring, k) => springs.set(spring, k * factor.size));
    const yielded = wide.length > 0 ? split(factor.solve(springs), factor.size) : [];
    const coupling = wide.flatMap((a, i) => yielded.map((b, j) => dot(a, b) + Number(i === j)));
    const solveSymmetric = (b: Float64Array): Float64Array => {
      const x = factor.solve(b);
      if (wide.length > 0)
        addCombination(x, -1, solveDense(coupling, wide.length, weightsAlong(wide, x)), yielded);
      return x;
    };
    const mended =
      wide.length > 0 ? symmetricEigen(coupling, wide.length).values.filter((v) => v < 0).length : 0;
    const solve = (b: Float64Array): Float64Array => {
      const x = solveSymmetric(b);
      if (!skew) return x;
      const apply = (y: Float64Array): Float64Array => {
        const product = solveSymmetric(multiplySkew(skew, y));
        addScaled(product, 1, y);
        return product;
      };
      for (const tolerance of [1e-10, 1e-5]) {
        const found = gmres(apply, { solve: (y) => y }, x, { tolerance, restart: 100, maxIterations: 200 });
        if (found.converged) return found.solution;
      }
      return x;
    };
    const negative = Math.max(0, low.filter(({ ratio }) => ratio < -NEUTRAL).length - mended);
    return { tangent, matrix, solve, solveSymmetric, negative, loose, release: () => factor.release() };
  }

  move(change: Float64Array, share: number = 1): void {
    this.unknowns.renew();
    this.moveBy(this.unknowns.expand(change), share);
  }

  /** The same, for the motion of a change. */
  moveBy(motion: Motion, share: number): void {
    moveStructure(this.structure, motion, share);
    for (let pass = 0; pass < 3; pass++) this.lost = this.guides?.restore(this.structure.positions);
  }

  inner(a: Float64Array, b: Float64Array): number {
    return this.measures.scaledInner(a, b, this.scales);
  }

  /** The actions whose work on a change is its `inner` product with this one. */
  weighted(change: Float64Array): Float64Array {
    return change.map((value, k) => value * this.scales[k] ** 2);
  }

  /** The least correction that the rounded positions can take. */
  get resolution(): number {
    return 64 * ROUND_OFF * (1 + this.measures.greatestOf(this.structure.positions) / this.lever);
  }

  largest(change: Float64Array): number {
    const { scales } = this;
    let most = 0;
    for (let k = 0; k < scales.length; k++) most = Math.max(most, scales[k] * Math.abs(change[k]));
    return most;
  }

  /** The most that a change turns or stretches any element, or moves a node over the whole structure's size. */
  distortion(change: Float64Array): number {
    return this.distortionBy(this.unknowns.expand(change));
  }

  distortionBy({ forces: moves, moments: spins }: Motion): number {
    const { unknowns, structure, measures } = this;
    return Math.max(
      measures.greatestOf(spins),
      measures.greatestOf(moves) / this.extent,
      measures.greatestStretch(moves, structure.positions, unknowns.pairs, 0.1 * this.lever),
    );
  }

  private measure(diagonal: Float64Array): void {
    const { pattern, nodes, spins, size } = this.unknowns;
    const measured = { stiffnesses: (this.stiffnesses = new Float64Array(size)), noise: this.noise };
    this.measures.measureTangent(
      measured,
      diagonal,
      pattern,
      nodes,
      spins,
      this.structure.positions,
      this.scales,
      this.lever,
    );
  }

  /**
   * Spins that nothing resists are found once. Out of equilibrium their rows hold terms as large as the residual,
   * so what stands in for their stiffness is larger still, and fades with it. Convergence stays quadratic.
   */
  private factorised(
    { symmetric, wide }: Tangent,
    drag: number,
    holdsIdle: boolean,
  ): { factor: Factor; matrix: SymmetricMatrix; loose: boolean; low: ReturnType<Factor['pivotsBelow']> } {
    const { stiffnesses: reference, scales, unknowns } = this;
    let matrix = symmetric;
    const addDiagonal = (k: number, value: number): void => {
      if (matrix === symmetric)
        (matrix = new SymmetricMatrix(symmetric.pattern)).values.set(symmetric.values);
      matrix.addDiagonal(k, value);
    };
    if (drag > 0) scales.forEach((scale, k) => addDiagonal(k, drag * scale * scale));
    const imbalance = this.measures.imbalanceOf(this.unbalanced, scales, reference);
    const ofSpin = holdsIdle ? 1 : Math.min(1, Math.max(STAND_IN, 10 * imbalance));
    const stiffen = (k: number): void =>
      addDiagonal(k, (unknowns.spins[k] ? ofSpin : STAND_IN) * reference[k]);
    const first = this.idleSpins === undefined && drag === 0;
    if (first) this.idleSpins = [];
    this.idleSpins?.forEach(stiffen);
    for (let round = 0, loose = false; ; round++) {
      const factor = factorise(matrix, { reference });
      const low = factor.pivotsBelow(IDLE_SPIN);
      const weak = low
        .filter(
          ({ unknown, ratio }) =>
            Math.abs(ratio) < (first && unknowns.spins[unknown] ? IDLE_SPIN : LOOSE_MOVE),
        )
        .map(({ unknown }) => unknown);
      if (weak.length === 0 || round === 5) return { factor, matrix, loose, low };
      const spinning = weak.filter((k) => unknowns.spins[k]);
      const idle =
        spinning.length > MOST_SWINGS ? spinning : spinning.filter((k) => !this.swings(factor.nullVector(k)));
      // Wide springs are there to hold what swings, and need no stand-in unless its pivot is lost in rounding.
      const usable =
        wide.length > 0 && idle.length === 0 && low.every(({ ratio }) => Math.abs(ratio) >= LOOSE_MOVE);
      if (usable) return { factor, matrix, loose, low };
      factor.release();
      weak.forEach(stiffen);
      if (first) this.idleSpins = this.idleSpins?.concat(idle);
      loose ||= idle.length < weak.length;
    }
  }

  /** Whether a free spin takes nodes along, as a gate does. Then it is a mechanism, and load may stiffen it. */
  private swings(motion: Float64Array): boolean {
    const moves = motion.map((value, k) => (this.unknowns.spins[k] ? 0 : value));
    return this.largest(moves) > 1e-3 * this.largest(motion);
  }
}

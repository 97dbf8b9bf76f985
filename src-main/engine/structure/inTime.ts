/**
 * What a group of elements may add for a time history. Every member is optional: a group with none has no mass, and
 * its strain energy is the work done on it.
 *
 * A step. `beginStep` comes first. Then the pose is tried any number of times, with `addActions` and the others
 * each time. Then comes `commit`, or else `revert` and shorter steps. So a law with a history works out its trial
 * state from the committed one and the present pose on every call. The start of a run is a step of length 0.
 * A history that later analyses need belongs in the data of the `ElementKind`, which is stored with the assembly.
 *
 * Rates come as `Actions` do: three values a node in `forces`, and three a frame in `moments`, in global axes. They
 * include what supports, ties and rigid links add. The arrays are reused, so keep none.
 *
 * An explicit run calls `addActions` and `addInertia` in its inner loop, so they should not allocate.
 */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import type { Block, Figure } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import type { TransientValues } from '../../../src-shared/results/transient.ts';
import type { Quantity } from '../../../src-shared/units/quantities.ts';
import type { Actions, MatrixSink, Pose, Structure } from './structure.ts';

/** A matrix is wanted as ofPose · K + ofVelocity · C + ofAcceleration · M. */
export interface Weights {
  ofPose: number;
  ofVelocity: number;
  ofAcceleration: number;
}

/** The mass of each node, and the moments of inertia of each frame about its own three axes. */
export interface Lumps {
  nodes: Float64Array;
  frames: Float64Array;
}

/** A node that does not move along a unit vector in this step. The run writes the `force` that this takes. */
export interface Hold {
  node: number;
  direction: Vector;
  force: number;
}

/** Values that a run reads after each step, and draws over time. */
export interface Gauge {
  title: string;
  axis: [label: string, quantity: Quantity];
  /** One for each value. A value without one is not drawn. */
  labels: (string | undefined)[];
  read(time: number): Float64Array;
  /** Where it has these, the run adds its values for each entry of `time`. */
  rows?: number[][];
}

export interface Conclusion {
  blocks?: Block[];
  figures?: Figure[];
  values?: CaseResult & TransientValues;
  warnings?: string[];
}

export interface InTime {
  readonly gauges?: readonly Gauge[];
  /** What it adds to the results at the end of a run. */
  conclude?(structure: Structure): Conclusion;

  /** After some steps of a run without inertia. `isStable` tests the tangent that the groups give at that moment. */
  judge?(time: number, isStable: () => boolean): void;

  /** The step ends at `time`. */
  beginStep?(time: number, step: number): void;
  /** Keeps the trial history of the present pose. A linear run refuses a group that has this. */
  commit?(structure: Structure, velocities: Actions): void;
  revert?(): void;
  /** Once a step is in balance: changes `holds` or any other state, and says if the step must be solved again. */
  revise?(structure: Structure, velocities: Actions): boolean;
  /** Whether the move since the last `commit` has passed over something, so that shorter steps must be taken. */
  leaps?(structure: Structure): boolean;
  /** Only implicit integrators take these. */
  readonly holds?: readonly Hold[];

  /**
   * Adds minus mass times acceleration, and the gyroscopic terms. At rest it must agree with `addMass`: momentum and
   * kinetic energy come from that. Left out, the matrix of `addMass` is applied, without gyroscopic terms.
   */
  addInertia?(structure: Structure, velocities: Actions, accelerations: Actions, actions: Actions): void;
  /** Takes the place of both where mass is lumped. Left out, the group keeps its own mass, and explicit steps cost more. */
  addLumpedMass?(structure: Structure, lumps: Lumps): void;

  /** Actions that depend on velocity, as friction does. Their work counts as dissipated. */
  addRateActions?(structure: Structure, velocities: Actions, actions: Actions): void;
  /** Their weighted stiffness and damping. Where that is unsymmetric, `conservative` must be false. */
  addRateTangent?(structure: Structure, velocities: Actions, weights: Weights, sink: MatrixSink): void;

  /**
   * For Rayleigh damping: `factor` times what the change of stress from one pose to the other exerts in the present
   * pose, so that a rigid motion is not damped. Left out, the change of `addActions` serves.
   */
  addViscousActions?(structure: Structure, behind: Pose, ahead: Pose, factor: number, actions: Actions): void;
  /** Goes with it: the tangent without the part that comes of stress. */
  addViscousTangent?(structure: Structure, sink: MatrixSink): void;

  /** For the stable step: the tangent with every gap closed and nothing yielding. Left out, `addTangent` serves. */
  addStiffestTangent?(structure: Structure, sink: MatrixSink): void;

  /** Stored in the present pose. With it, the balance also sees energy that the integrator creates. */
  energy?(structure: Structure): number;
  /** Lost within `addActions` up to the last `commit`, such as plastic work. */
  dissipated?(): number;

  /**
   * For the member that the group is: writes its six forces at these fractions of its length. Left out, the
   * results of its kind are read at every step, which is slow.
   */
  readonly member?: {
    part: number;
    writeForces(structure: Structure, places: readonly number[], forces: Float64Array): void;
  };
}

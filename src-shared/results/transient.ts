/** What a time history adds to the results file. */

/** The least and greatest of six components over the whole run, and when each occurs. */
export interface TimeRange {
  min: number[];
  max: number[];
  minTime: number[];
  maxTime: number[];
}

/** By watched node: six values for each entry of `time`. */
type Histories = Record<string, number[][]>;

export interface TransientValues {
  /** Of a run that was cancelled, and so has the status `failed`: how far it came, and should have come. */
  cutShort?: { time: number; duration: number };
  time?: number[];
  /** Displacements. */
  histories?: Histories;
  velocityHistories?: Histories;
  /** With the ground's acceleration. */
  accelerationHistories?: Histories;
  /** Of the watched nodes that have a support. */
  reactionHistories?: Histories;
  /** For each entry of `time`. All but the kinetic energy count from the start. */
  energies?: Record<'kinetic' | 'strain' | 'dissipated' | 'work' | 'error', number[]>;
  /** For each entry of `time`: linear, then angular about the origin. */
  momenta?: number[][];
  /** By beam: y and z of its middle from its chord, beyond any initial bow, for each entry of `time`. */
  chordDeflections?: Histories;
  /** For each entry of `time`: how far the crank has turned. */
  crankAngles?: number[];
  extremes?: Record<'displacements' | 'reactions' | 'memberForces', Record<string, TimeRange>>;
  /** The greatest size of normal stress in each bar at any time. */
  peakStresses?: Record<string, number>;
  /** For each entry of `time`. It is part of the dissipated energy. */
  plasticWork?: number[];
  /** Of fibre beams at watched nodes. For each entry of `time`: the strains on the faces +z, −z, +y and −y. */
  surfaceStrains?: { node: string; member: string; strains: number[][] }[];
  /** `steps` counts subdivisions. `stableStep` is the least limit of an explicit run, and `range` holds the shortest and longest slab. */
  stepping?: { steps: number; factorisations: number; stableStep?: number; range?: [number, number] };
}

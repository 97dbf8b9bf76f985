/** Small motions about a stressed state of an assembly: the answer to a change of load, and the ways of buckling. */
import { AnalysisFailure } from '../analyses/context.ts';
import { bucklingModes, NumericalFailure, SymmetricMatrix, type Eigenpairs } from '../linalg/index.ts';
import { describeMotion } from '../structure/assembly.ts';
import { actionsOf, scaledSink } from '../structure/groups.ts';
import { noLoading } from '../structure/loading.ts';
import { Stage } from '../structure/stage.ts';
import { poseOf } from '../structure/structure.ts';
import { Assembler } from './assembler.ts';
import { Equations, type Linearised } from './equations.ts';
import { exactFactor } from './lathBuckling.ts';
import { nearestMode } from './newton.ts';
import { loadRateOf } from './pathSteps.ts';

/** Differences are taken over a motion of this many radians. */
const SMALL = 1e-5;

export interface Buckling extends Eigenpairs {
  /** The compression in each part at the factor 0, and what each unit of the factor adds. */
  fixed: number[];
  growing: number[];
}

function thrustsOf({ assembly: { structure, parts }, rods, pinnedBars }: Stage): number[] {
  return parts.map(({ rods: own, pinnedBar }) =>
    pinnedBar === undefined
      ? -own.reduce((sum, rod) => sum + rods.strain(structure, rod).N / own.length, 0)
      : -pinnedBars.force(structure, pinnedBar),
  );
}

/** The greatest that a stage adds, with curvatures taken over `lever`. Held parts feel it without moving. */
function freeStrainOf({ from, to }: Stage, lever: number): number {
  return to.parts.reduce((most, load, part) => {
    const changes = [0, 4, 5].map(
      (k) => ((load?.strains[k] ?? 0) - (from.parts[part]?.strains[k] ?? 0)) * (k > 0 ? lever : 1),
    );
    return Math.max(most, ...changes.map(Math.abs));
  }, 0);
}

/** The tangent at the start of a stage. Spins that nothing resists are held, as in linear statics. */
export class Tangential {
  readonly stage: Stage;
  readonly equations: Equations;
  readonly linear: Linearised;
  /** Whether `rate` also takes up what is out of balance at the start, as where a cable has been let go. */
  rebalances = false;

  /** @throws AnalysisFailure where that state is a mechanism or is unstable. */
  constructor(stage: Stage) {
    this.stage = stage;
    const equations = (this.equations = new Equations(stage.assembly.structure, stage.groups));
    equations.residual();
    this.linear = equations.linearise(equations.tangent(), 0, true);
    if (this.linear.loose) {
      const { forces } = equations.unknowns.expand(nearestMode(equations, this.linear).mode);
      throw new AnalysisFailure(
        `The structure is a mechanism: ${describeMotion(stage.assembly, forces)} without strain.`,
      );
    }
    if (this.linear.negative > 0) throw alreadyBuckled();
  }

  /** The change of the unknowns under a stage's whole change of load. */
  rate(stage: Stage): Float64Array {
    const residual = this.equations.residual();
    const change = loadRateOf(stage, this.equations, residual);
    return this.linear.solve(this.rebalances ? change.map((value, k) => value + residual[k]) : change);
  }

  /**
   * Calls `read` in two states close to either side of the present one, on the tangent of a stage's path. Returns
   * what it read, and the factor that turns their difference into that of the stage's whole change of load.
   */
  straddle<Reading>(stage: Stage, read: (step: number) => Reading): { sides: Reading[]; factor: number } {
    const { equations } = this;
    const start = stage.snapshot();
    const rate = this.rate(stage);
    const distortion = Math.max(equations.distortion(rate), freeStrainOf(stage, equations.lever));
    const step = Math.min(SMALL / distortion, stage.movesSupports ? 100 * SMALL : 1e3);
    const sides = [step, -step].map((signed) => {
      equations.move(rate, signed);
      stage.setFactor(signed);
      const reading = read(signed);
      stage.restore(start);
      return reading;
    });
    equations.unknowns.renew();
    return { sides, factor: 1 / (2 * step) };
  }

  /**
   * The lowest factors on the stage's end load, or on what it adds, at which the tangent turns singular. Forces grow
   * in proportion from those of the present state, while the shape stays as it is.
   */
  buckling(count: number, scale: 'whole' | 'increment', onProgress: (fraction: number) => void): Buckling {
    const { stage } = this;
    if (stage.others.some((group) => !group.addStressTangent)) {
      throw new AnalysisFailure(
        'Linear buckling does not take every element of this model. Nonlinear statics finds its critical points.',
      );
    }
    const loading = this.stressChange(stage);
    let [K, KG, fixed, growing] = [this.linear.matrix, loading.matrix, thrustsOf(stage), loading.thrusts];
    if (scale === 'whole' && stage.from.loads.length > 0) {
      const { matrix, thrusts } = this.stressChange(
        new Stage(stage.assembly, stage.from, noLoading(stage.assembly)),
      );
      [K, KG] = [SymmetricMatrix.combine(1, K, 1, matrix), SymmetricMatrix.combine(1, KG, -1, matrix)];
      [fixed, growing] = [
        fixed.map((thrust, k) => thrust + thrusts[k]),
        growing.map((thrust, k) => thrust - thrusts[k]),
      ];
    }
    try {
      const found = bucklingModes(K, KG, count, { onProgress });
      const thrustAt = (part: number, factor: number): number => fixed[part] + factor * growing[part];
      const modes = found.vectors
        .map((vector, k) => {
          const mode = { vector, factor: found.values[k], stiffness: K.quadratic(vector) };
          return { vector, factor: exactFactor(stage, this.equations, mode, thrustAt) };
        })
        .sort((a, b) => a.factor - b.factor);
      this.equations.unknowns.renew();
      const [values, vectors] = [modes.map(({ factor }) => factor), modes.map(({ vector }) => vector)];
      return { ...found, values, vectors, fixed, growing };
    } catch (error) {
      if (!(error instanceof NumericalFailure) || !['singular', 'indefinite'].includes(error.reason))
        throw error;
      if (K === this.linear.matrix) throw alreadyBuckled();
      throw new AnalysisFailure(
        'Without the earlier load, this shape has no stiffness to scale from. Use "scale": "increment".',
      );
    }
  }

  /** What a stage's whole change of load adds, to first order: to the stiffness of stress, and to each thrust. */
  private stressChange(stage: Stage): { matrix: SymmetricMatrix; thrusts: number[] } {
    const { structure, unknowns } = this.equations;
    const start = stage.snapshot();
    const { sides, factor } = this.straddle(stage, (step) => ({
      step,
      pose: poseOf(structure),
      thrusts: thrustsOf(stage),
      actions: actionsOf(structure, stage.groups),
    }));
    const assembler = new Assembler(unknowns);
    for (const { step, pose, actions } of sides) {
      const weight = Math.sign(step) * factor;
      const sink = scaledSink(assembler, weight);
      stage.scaleLoads(step);
      for (const group of stage.groups) group.addStressTangent?.(structure, pose, sink);
      for (const group of stage.loads) group.addTangent(structure, sink);
      assembler.addTurning(actions, weight);
    }
    stage.restore(start);
    return {
      matrix: assembler.symmetric,
      thrusts: sides[0].thrusts.map((thrust, k) => factor * (thrust - sides[1].thrusts[k])),
    };
  }
}

export const alreadyBuckled = (): AnalysisFailure =>
  new AnalysisFailure(
    'The state that it starts from is unstable or on the point of buckling, so small motions about it mean nothing.',
  );

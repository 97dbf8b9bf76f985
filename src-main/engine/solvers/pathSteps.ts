/**
 * Single steps along the equilibrium path of a stage (Jau 1985, ch. VI): a predictor, then corrections with the load
 * held, with a displacement held, or in the plane normal to the predictor.
 *
 * Lengths along the path count moves over a typical element's length, spins, and the load factor scaled so that it
 * has so far changed as much as all of those. The path then looks as it would on a square chart.
 */
import { addScaled, dot, scale } from '../linalg/vectors.ts';
import { actionsOf } from '../structure/groups.ts';
import type { Snapshot, Stage } from '../structure/stage.ts';
import { Equations, type Linearised } from './equations.ts';
import {
  correct,
  descend,
  unlessBrokenDown,
  type Constraint,
  type Converged,
  type NewtonOptions,
} from './newton.ts';

/** A change of the unknowns and of the load factor. */
export interface Stride {
  motion: Float64Array;
  factor: number;
}

export interface PathPoint extends Snapshot {
  linear: Linearised;
  /** The change of the unknowns with the load factor, and whether that factor is rising (1) or falling (−1). */
  rate: Float64Array;
  sense: number;
  /** The number of ways in which it is unstable. Nothing where that cannot be judged. */
  unstable: number | undefined;
  /** The step that led here, and the iterations that it took. */
  stride: Stride;
  iterations: number;
}

/** Something that a step can be made to reach: the load factor, or a displacement. */
export interface Gauge {
  value(): number;
  /** Its change with the unknowns and with the load factor. */
  slope(equations: Equations): Stride;
}

/** Left out, corrections are normal to the predictor. */
export type Control = { gauge: Gauge; value: number } | undefined;

export const scaledStride = ({ motion, factor }: Stride, by: number): Stride => ({
  motion: scale(motion.slice(), by),
  factor: by * factor,
});

/** a + by · b */
export function sumOfStrides(a: Stride, by: number, b: Stride): Stride {
  const motion = a.motion.slice();
  addScaled(motion, by, b.motion);
  return { motion, factor: a.factor + by * b.factor };
}

export const directionAt = ({ rate, sense }: PathPoint): Stride =>
  scaledStride({ motion: rate, factor: 1 }, sense);

export class PathSteps {
  readonly stage: Stage;
  readonly equations: Equations;
  readonly loadGauge: Gauge;
  /** The length along the path of a unit of the load factor. */
  perFactor = 1;
  private readonly options: NewtonOptions & { modified: boolean };

  constructor(stage: Stage, options: NewtonOptions & { modified: boolean }) {
    [this.stage, this.options] = [stage, options];
    this.equations = new Equations(stage.assembly.structure, stage.groups);
    this.loadGauge = { value: () => stage.factor, slope: () => ({ ...this.noStride(), factor: 1 }) };
  }

  inner(a: Stride, b: Stride): number {
    return this.equations.inner(a.motion, b.motion) + this.perFactor ** 2 * a.factor * b.factor;
  }

  length(stride: Stride): number {
    return Math.sqrt(this.inner(stride, stride));
  }

  /** How fast a gauge changes along a stride from the present state. */
  gain(gauge: Gauge, stride: Stride): number {
    const slope = gauge.slope(this.equations);
    return dot(slope.motion, stride.motion) + slope.factor * stride.factor;
  }

  returnTo(point: Snapshot): void {
    this.stage.restore(point);
    this.equations.unknowns.renew();
  }

  /** Goes to the end of a stride, without seeking equilibrium there. */
  predict(from: Snapshot, { motion, factor }: Stride): void {
    this.stage.restore(from);
    this.equations.move(motion);
    this.stage.setFactor(from.factor + factor);
  }

  step(
    from: Snapshot & { linear?: Linearised },
    predictor: Stride,
    control?: Control,
  ): PathPoint | undefined {
    const { stage, equations, options } = this;
    this.predict(from, predictor);
    const motion = predictor.motion.slice();
    const holdsLoad = control?.gauge === this.loadGauge;
    if (holdsLoad) stage.setFactor(control.value);
    const constraint = holdsLoad ? undefined : this.constraintOf(predictor, control);
    const converged = correct(
      equations,
      motion,
      options,
      constraint,
      options.modified ? from.linear : undefined,
    );
    return converged && this.pointHere(converged, { motion, factor: stage.factor - from.factor });
  }

  /** The equilibrium next to the present state, under the present load. */
  settle(): PathPoint | undefined {
    const converged = correct(this.equations, this.noStride().motion, this.options);
    return converged && this.pointHere(converged, this.noStride());
  }

  /** The stable equilibrium into which the structure falls when the load factor is set to this. */
  fall(from: Snapshot, factor: number, patience?: number): PathPoint | undefined {
    this.stage.restore(from);
    this.stage.setFactor(factor);
    const converged = descend(this.equations, this.options, patience);
    return converged && this.pointHere(converged, this.noStride());
  }

  noStride(): Stride {
    return { motion: new Float64Array(this.equations.unknowns.size), factor: 0 };
  }

  private pointHere({ linear, iterations }: Converged, stride: Stride): PathPoint | undefined {
    const rate = unlessBrokenDown(() =>
      linear.solve(loadRateOf(this.stage, this.equations, this.equations.residual())),
    );
    if (!this.options.modified) linear.release();
    return (
      rate && {
        ...this.stage.snapshot(),
        linear,
        rate,
        sense: this.inner({ motion: rate, factor: 1 }, stride) < 0 ? -1 : 1,
        unstable: this.equations.conservative ? linear.negative : undefined,
        stride,
        iterations,
      }
    );
  }

  private constraintOf(predictor: Stride, control: Control): Constraint {
    const { motion: gradient, factor: perFactor } = control?.gauge.slope(this.equations) ?? {
      motion: this.equations.weighted(predictor.motion),
      factor: this.perFactor ** 2 * predictor.factor,
    };
    return {
      gradient,
      perFactor,
      miss: () => (control ? control.value - control.gauge.value() : 0),
      loadRate: (residual) => loadRateOf(this.stage, this.equations, residual),
      addToFactor: (change) => this.stage.setFactor(this.stage.factor + change),
    };
  }
}

/** The change of the residual with the load factor: exact for loads, and close for temperatures and settlements. */
export function loadRateOf(
  stage: Stage,
  { unknowns, structure }: Equations,
  residual: Float64Array,
): Float64Array {
  const [here, step] = [stage.snapshot(), 2 ** -20 * Math.max(1, Math.abs(stage.factor))];
  const ahead = stage.pinnedBars.keepingStates(structure, () => {
    stage.setFactor(here.factor + step);
    if (stage.movesSupports) unknowns.renew();
    return unknowns.reduce(actionsOf(structure, stage.groups));
  });
  stage.restore(here);
  return ahead.map((value, k) => (value - residual[k]) / step);
}

/**
 * Forces that fade as a Prony series does, with one history force h for each term (Semptikovski and Muñoz-Rojas,
 * Eqs. 50 and 51). The strain is taken as linear within a step, so a step of any length is stable:
 *
 *   hₙ₊₁ = a hₙ + e b ΔF,    a = e^(−Δt/ρ),    b = (1 − a) ρ/Δt
 *
 * ΔF is what the step's strain would add at the instantaneous modulus. What is stored is h − e F, which starts at zero,
 * and which an analysis without time, or a stage that makes a member stiffer, leaves as it is.
 */
import { modulusAt, type Term } from './prony.ts';

/** The factors of one step, which all elements of a material share. */
export class FadingStep {
  readonly terms: readonly Term[];
  /** 1 − a and 1 − b of each term. */
  readonly ofHistory: Float64Array;
  readonly ofChange: Float64Array;
  /** The share of the instantaneous stiffness that this step loses. */
  softening = 0;
  /** E(t)/E on the clock of the run. */
  modulus = 1;

  constructor(terms: readonly Term[]) {
    this.terms = terms;
    [this.ofHistory, this.ofChange] = [0, 1].map(() => new Float64Array(terms.length));
  }

  /** The step ends at the time `end`. */
  begin(end: number, step: number): void {
    [this.softening, this.modulus] = [0, modulusAt(this.terms, end)];
    this.terms.forEach(({ time, share }, i) => {
      const x = step / time;
      this.ofHistory[i] = -Math.expm1(-x);
      this.ofChange[i] = x < 1e-5 ? x / 2 : 1 - this.ofHistory[i] / x;
      this.softening += share * this.ofChange[i];
    });
  }
}

/** Several forces. A `trial` force is the one that the step would end with if nothing faded in it. */
export class Fading {
  readonly step: FadingStep;
  /** As of the last `commit`. The first is of a step of length 0, and sets them. */
  readonly forces: Float64Array;
  private readonly memory: Float64Array;

  /** `memory` has a value for each force and term, and is kept up in place. */
  constructor(step: FadingStep, memory: Float64Array) {
    [this.step, this.memory] = [step, memory];
    this.forces = new Float64Array(memory.length / step.terms.length);
  }

  /** How much of force k fades in this step. */
  relief(k: number, trial: number): number {
    const { terms, ofHistory, softening } = this.step;
    const force = this.forces[k];
    let sum = softening * (trial - force);
    for (let i = 0; i < terms.length; i++)
      sum += ofHistory[i] * (this.memory[k * terms.length + i] + terms[i].share * force);
    return sum;
  }

  /** The trial force that ends the step at this force. */
  trialFor(k: number, force: number): number {
    return (force + this.relief(k, 0)) / (1 - this.step.softening);
  }

  /** Returns the relief. */
  commit(k: number, trial: number): number {
    const { terms, ofHistory, ofChange } = this.step;
    const [force, relief] = [this.forces[k], this.relief(k, trial)];
    for (let i = 0, at = k * terms.length; i < terms.length; i++, at++) {
      const { share } = terms[i];
      const faded = ofHistory[i] * (this.memory[at] + share * force) + share * ofChange[i] * (trial - force);
      this.memory[at] += share * relief - faded;
    }
    this.forces[k] = trial - relief;
    return relief;
  }

  /** The mean force of the step times its relief. Over the stiffness, that is the work that creep takes. */
  loss(k: number, trial: number): number {
    const relief = this.relief(k, trial);
    return ((this.forces[k] + trial - relief) * relief) / 2;
  }
}

/** Elements that creep. They keep what has crept in their own data, so that every later analysis finds it. */
export interface Creeping {
  commit(): void;
  /** The work that creep takes in this step, in the present pose. */
  loss(): number;
}

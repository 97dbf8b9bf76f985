/** The equations of motion on the moving shape: a step is tried, and then committed or reverted. */
import type { Body } from './body.ts';
import { EnergyAccount } from './energyAccount.ts';
import { StepSolver } from './stepSolver.ts';
import type { Energies, MassSolver, System, Trial } from './system.ts';

const MOST_REVISIONS = 50;

export class LargeMotion implements System {
  readonly body: Body;
  readonly linear = false;
  readonly velocity: Float64Array;
  readonly acceleration: Float64Array;
  readonly momentum: Float64Array;
  unstableAt: number | undefined;
  private readonly residual: Float64Array;
  private readonly none: Float64Array;
  private readonly solver: StepSolver;
  private readonly account: EnergyAccount;
  /** Whether the body's rates lag behind `velocity` and `acceleration`. */
  private stale = false;

  constructor(body: Body) {
    this.body = body;
    const vector = (): Float64Array => new Float64Array(body.coordinates.size);
    [this.velocity, this.acceleration, this.residual, this.none] = [vector(), vector(), vector(), vector()];
    [this.solver, this.account] = [new StepSolver(body, this), new EnergyAccount(body)];
    this.momentum = this.account.momentum;
  }

  balance(trial: Trial, change: Float64Array): boolean {
    const { body, velocity, acceleration, solver } = this;
    const before = [velocity.slice(), acceleration.slice()];
    this.begin(trial.time, trial.step, trial.share);
    for (let round = 0; round < MOST_REVISIONS && solver.solve(trial, change); round++) {
      if (body.elements.filter((group) => group.revise?.(body.structure, body.velocities)).length > 0)
        continue;
      if (this.isTooLong(trial) && trial.strict) break;
      this.stale = false;
      // With the stiffness of this step, which creep lowers.
      const judged = trial.judged && this.unstableAt === undefined && body.equations.conservative;
      if (judged && solver.renewMatrix(trial).negative > 0) this.unstableAt = trial.time;
      this.commit();
      this.stopHeld(velocity, acceleration);
      // The integrator may still mend the rates.
      this.stale = true;
      return true;
    }
    solver.dropMatrix();
    for (const group of body.elements) group.revert?.();
    velocity.set(before[0]);
    acceleration.set(before[1]);
    return false;
  }

  accelerate(time: number, step: number, change: Float64Array, solver: MassSolver): boolean {
    const { body } = this;
    this.begin(time, step);
    body.place(change);
    body.setRates(this.velocity, this.none);
    body.evaluate();
    this.stale = true;
    return solver(body.coordinates.reduce(body.total, this.residual), this.acceleration);
  }

  commit(): void {
    const { body, account } = this;
    const { excitation, elements } = body;
    account.addStep();
    if (excitation.drives) {
      this.refresh();
      account.addSupports();
    }
    for (let k = 0; k < elements.length; k++) elements[k].commit?.(body.structure, body.velocities);
    body.commit();
  }

  stopHeld(...all: Float64Array[]): void {
    this.solver.stopHeld(...all);
  }

  open(): void {
    this.refresh();
    this.account.open();
  }

  energies(): Energies {
    this.refresh();
    return this.account.energies();
  }

  observe(read: () => Float64Array): Float64Array {
    this.refresh();
    return read();
  }

  private isTooLong({ ofAcceleration }: Trial): boolean {
    const { elements, structure } = this.body;
    return (
      (ofAcceleration > 0 && this.account.isMissed()) || elements.some((group) => group.leaps?.(structure))
    );
  }

  private refresh(): void {
    if (!this.stale) return;
    this.body.setRates(this.velocity, this.acceleration);
    this.body.evaluateInertia();
    this.stale = false;
  }

  private begin(time: number, step: number, share?: number): void {
    const { elements, excitation } = this.body;
    excitation.setTime(time, step, share);
    for (let k = 0; k < elements.length; k++) elements[k].beginStep?.(time, step);
  }
}

/**
 * Steps through time in slabs, which end where a load jumps. An adaptive run sets each length from the last jump of
 * energy: Eq. 33 of the paper in `schemes.ts`, with its ratio inverted, since a greater jump must shorten the step.
 */
import { spaceTime, type SpaceTime } from '../../../../src-shared/model/spaceTime.ts';
import type { Block, Figure } from '../../../../src-shared/results/blocks.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { addScaled } from '../../linalg/vectors.ts';
import { unlessBrokenDown } from '../../solvers/newton.ts';
import { formatTime } from '../excitation.ts';
import { startMotion } from '../implicit.ts';
import { Traces } from '../traces.ts';
import { stepsOf } from '../setUp.ts';
import type { Setting, Stepper } from '../stepper.ts';
import type { System } from '../system.ts';
import { SlabMaps } from './maps.ts';
import { schemeOf } from './schemes.ts';
import { BESIDE, Slabs, type Span, type State } from './slab.ts';

/** A slab is taken again where its jump is this many times the target. The next is at most this many times as long. */
const [REJECTED, GROWTH] = [1.3, 2];
const SHARE = 1e-4;
/** Of the user's step: the first slab of an adaptive run, and the shortest of any. */
const [FIRST, SHORTEST] = [1e-2, 1e-5];
const MOST_SLABS = 2e6;
/** Times this close, as a share of the step, are one. */
const SAME = 1e-9;

export class SlabStepper implements Stepper {
  steps = 0;
  private readonly system: System;
  private readonly setting: Setting;
  private readonly options: SpaceTime;
  private readonly slabs: Slabs;
  private readonly maps: SlabMaps;
  /** The times at which a slab must end, the last first. */
  private readonly breaks: number[];
  private readonly jumps: number[];
  private readonly lengths: Traces;
  private readonly taken = { shortest: Infinity, longest: 0, repeated: 0, forced: 0 };
  private wanted: number;
  private viscosity = 0;
  private mostEnergy = 0;

  /** @throws AnalysisFailure */
  constructor(system: System, setting: Setting) {
    const [{ body }, { analysis }] = [system, setting];
    if (body.elements.some((group) => group.commit ?? group.revise))
      throw new AnalysisFailure(
        'Some elements have a history, which the space-time integrator cannot follow. Choose another.',
      );
    [this.system, this.setting, this.options] = [system, setting, analysis.spaceTime ?? spaceTime.parse({})];
    const { adaptive, mapAlong } = this.options;
    if (adaptive && !analysis.subdivide)
      throw new AnalysisFailure(
        'An adaptive step must subdivide. Remove "adaptive", or allow subdivided steps.',
      );
    startMotion(system, analysis.step);
    this.slabs = new Slabs(system, schemeOf(this.options), analysis.step);
    const { count } = stepsOf(analysis);
    this.maps = new SlabMaps(system, mapAlong, count);
    this.lengths = new Traces(count);
    const landmarks = body.excitation.signals.map(({ course }) => course.landmarks);
    this.jumps = landmarks.flatMap((times) => times.filter((time, k) => time === times[k - 1]));
    this.breaks = (adaptive ? landmarks.flat() : analysis.subdivide ? this.jumps : []).toSorted(
      (a, b) => b - a,
    );
    this.wanted = adaptive ? (adaptive.firstStep ?? FIRST * analysis.step) : Infinity;
  }

  advance(time: number, step: number): void {
    const { breaks, taken, maps, options } = this;
    const mapped = maps.wantsNext();
    let shortest = Infinity;
    for (let from = time - step; from < time;) {
      while ((breaks.at(-1) ?? Infinity) <= from + SAME * step) breaks.pop();
      const stop = (breaks.at(-1) ?? Infinity) < time - SAME * step ? breaks[breaks.length - 1] : time;
      const pieces = Math.max(1, Math.ceil((stop - from) / this.wanted - 1e-6));
      const length = Math.abs(stop - from - step) < SAME * step ? step / pieces : (stop - from) / pieces;
      const to = pieces === 1 ? stop : from + length;
      this.setting.onStep(to);
      if (this.attempt({ from, length, viscosity: this.viscosity }, to, mapped && to === time)) {
        [from, shortest, taken.longest] = [to, Math.min(shortest, length), Math.max(taken.longest, length)];
        this.steps++;
        if (to < time) this.setting.onWithin(to);
      } else taken.repeated++;
      if (options.adaptive && this.steps > MOST_SLABS)
        throw new AnalysisFailure(
          `By ${formatTime(from)} the run has taken ${MOST_SLABS} steps, which is the limit. Allow a greater jump of energy.`,
        );
    }
    taken.shortest = Math.min(taken.shortest, shortest);
    this.lengths.add(time, Float64Array.of(shortest));
    if (mapped) maps.addDeflections(time);
  }

  figures(): Figure[] {
    const { shortest, longest, repeated } = this.taken;
    const adapted: Figure[] = [
      { label: 'Shortest step', value: shortest, quantity: 'tinyTime' },
      { label: 'Longest step', value: longest, quantity: 'tinyTime' },
      { label: 'Steps taken again', value: repeated, quantity: 'count' },
    ];
    return [...(this.options.adaptive ? adapted : []), ...this.maps.figures()];
  }

  report(warn: (message: string) => void): { range: [number, number]; blocks: Block[] } {
    const { shortest, longest, forced } = this.taken;
    if (forced > 0.1 * this.steps)
      warn(
        `${forced} steps missed the target for the jump of energy at their shortest. Allow a greater jump, or shorten the time step.`,
      );
    if (this.system.body.excitation.drives && ['P2', 'P3'].includes(this.options.scheme))
      warn(
        'A single-field scheme follows a moving support poorly, so forces and accelerations may be far out. Use P1-P1 or P2-P2.',
      );
    const curve: Block = {
      kind: 'curve',
      title: 'Step over time',
      x: { label: 'Time', quantity: 'time' },
      y: { label: 'Shortest step', quantity: 'tinyTime', logarithmic: true },
      series: [{ label: 'Step', ...this.lengths.points(0) }],
    };
    return {
      range: [shortest, longest],
      blocks: [...this.maps.blocks(), ...(this.options.adaptive ? [curve] : [])],
    };
  }

  /** Says whether the slab was kept, and sets the length of the next. */
  private attempt(span: Span, to: number, mapped: boolean): boolean {
    const { slabs, options, system } = this;
    const { step, subdivide } = this.setting.analysis;
    const { adaptive, capturing } = options;
    const least = SHORTEST * step;
    const resisting = adaptive || capturing ? this.resistingAt(span) : undefined;
    const X = unlessBrokenDown(() => slabs.solve(span));
    if (!X) {
      this.wanted = span.length / 2;
      if (subdivide && span.length > least) return false;
      const cure = subdivide
        ? 'The loads may be far too great.'
        : 'Shorten the step, or let Withy subdivide it.';
      throw new AnalysisFailure(`No balance was found in the step to ${formatTime(to)}. ${cure}`);
    }
    const [start, end] = [slabs.scheme.start, slabs.scheme.end].map((instant) =>
      slabs.stateAt(instant, span, X),
    );
    if (adaptive && resisting) {
      const reached = Math.max(this.mostEnergy, slabs.M.quadratic(end.velocity) / 2);
      const jump = Math.abs(slabs.jumpOf(start, resisting));
      const excess = jump / (adaptive.jump ?? (adaptive.share ?? SHARE) * reached) || 0;
      const fitting = Math.max(span.length / 10, span.length / excess ** (1 / slabs.scheme.power), least);
      this.wanted = Math.min(fitting, GROWTH * this.wanted, step);
      if (excess > REJECTED && span.length > 1.01 * least) return false;
      this.taken.forced += Number(excess > REJECTED);
      this.mostEnergy = reached;
    } else this.wanted *= GROWTH;
    if (capturing && resisting)
      this.viscosity = capturing * span.length * this.roughness(span, start, end, resisting);
    if (mapped) this.maps.addJumps(span, start);
    if (this.jumps.some((time) => Math.abs(time - to) <= SAME * step)) {
      // The work of a load counts from the ends of the slabs, so each side of its jump is one.
      slabs.finish(span, end, to * (1 - BESIDE));
      slabs.finish(span, { ...end, change: end.change.fill(0) }, to * (1 + BESIDE));
    } else slabs.finish(span, end, to);
    if (adaptive && !adaptive.jump)
      this.mostEnergy = Math.max(this.mostEnergy, Math.abs(system.energies().strain));
    return true;
  }

  /** A slab that was not kept has left the body elsewhere. */
  private resistingAt({ from, length }: Span): Float64Array {
    const { body, linear, velocity } = this.system;
    if (!linear) {
      body.excitation.setTime(from, length);
      body.place(new Float64Array(velocity.length));
      body.evaluate();
    }
    return this.slabs.resisting();
  }

  /**
   * The residual over the terms that it is made of (Eq. 30), from the jump of momentum, which balances it. It is
   * rounded to a power of 2, so that a factorisation serves for many slabs.
   */
  private roughness({ length }: Span, start: State, end: State, resisting: Float64Array): number {
    const { velocity, body } = this.system;
    const sizeOf = (forces: Float64Array): number =>
      Math.sqrt(
        forces.reduce((sum, force, k) => sum + (body.equations.unknowns.spins[k] ? 0 : force * force), 0),
      );
    const [jump, inertia] = [start, end].map((state) => {
      const gain = state.velocity.slice();
      addScaled(gain, -1, velocity);
      return sizeOf(this.slabs.M.multiply(gain)) / length;
    });
    return 2 ** Math.round(Math.log2(jump / (jump + inertia + sizeOf(resisting)) || 0));
  }
}

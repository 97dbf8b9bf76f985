/**
 * A time history of the model, in large motion or small. This file sets a run up and holds the one loop over time;
 * `engine/dynamics` has the rest, and `dynamics/system.ts` is the place to start.
 */
import { infoOf } from '../../../src-shared/model/fields.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { transient as schema, type Transient } from '../../../src-shared/model/transient.ts';
import type { Figure } from '../../../src-shared/results/blocks.ts';
import { creepGroups } from '../creep/creep.ts';
import { leastDivisions } from '../creep/formulation.ts';
import { Body } from '../dynamics/body.ts';
import { BucklingWatch, isStable } from '../dynamics/buckling.ts';
import { ChordDeflections } from '../dynamics/chordDeflections.ts';
import { divisionsFor, warnOfShortWaves } from '../dynamics/divisions.ts';
import {
  LandingWatch,
  warnOfBars,
  warnOfCourses,
  warnOfFirstForces,
  warnOfJumps,
  warnOfLostWeight,
  warnOfSmallMotion,
} from '../dynamics/doubts.ts';
import { Excitation, formatTime } from '../dynamics/excitation.ts';
import { ForceWatch, noiseOf } from '../dynamics/forceWatch.ts';
import { Gauges } from '../dynamics/gauges.ts';
import { onLogAxis } from '../dynamics/growingSteps.ts';
import { integratorOf } from '../dynamics/integrators.ts';
import { LiveView } from '../dynamics/liveView.ts';
import { Observer } from '../dynamics/observer.ts';
import { Recorder } from '../dynamics/recorder.ts';
import { cutShort, energyCurve, transientResults } from '../dynamics/results.ts';
import { massOf, rayleighOf, stepsOf, systemOf } from '../dynamics/setUp.ts';
import type { Integrator, Stepper } from '../dynamics/stepper.ts';
import type { System } from '../dynamics/system.ts';
import { Watchdog } from '../dynamics/watchdog.ts';
import { plasticWorkOf, yieldGauges } from '../dynamics/yieldGauges.ts';
import { SolverMonitor } from '../solvers/monitor.ts';
import { keepStates } from '../solvers/slack.ts';
import { describeNode } from '../structure/assembly.ts';
import { reversedNode } from '../structure/groups.ts';
import { checkStrains, coarsenessOf } from '../structure/strainCheck.ts';
import { AnalysisFailure, CutShort, type AnalysisContext, type Solution } from './context.ts';
import { History } from './history.ts';

/** A run starts again with finer members once one is this many times too coarse. */
const TOO_COARSE = 1.5;
/** Steps taken over steps asked for. */
const MOSTLY_HALVED = 1.2;
/** A node that has turned by more radians belongs to something that spins. */
const SPUN = 1.5;
/** Elements may judge the stability of a run without inertia at about this many of its steps, and at the last. */
const JUDGED = 20;

interface Run {
  system: System;
  stepper: Stepper;
  recorder: Recorder;
  watchdog: Watchdog;
  forces: ForceWatch;
  /** Those of the elements, and those of yielding. */
  gauges: Gauges;
  yielding: Gauges;
  chords: ChordDeflections;
  /** Whether it was cut short. */
  cut: boolean;
}

function setUp(
  history: History,
  analysis: Transient,
  integrator: Integrator,
  { warn, previous }: AnalysisContext,
): System {
  const form = analysis.mass ?? integrator.mass;
  if (form) {
    const least = divisionsFor(history.frame, analysis, form);
    history.divide((count, k) => Math.max(count, least[k]));
  }
  if (analysis.creep !== false)
    history.divide((count, k) => Math.max(count, leastDivisions(history.frame.bars[k].rigidity.material)));
  const before = history.stageTo({ load: analysis.load });
  const { frame } = history;
  if (form) warnOfShortWaves(frame, analysis, form, history.divisions, warn);
  const linear = analysis.geometry === 'linear';
  if (linear && keepStates(before, frame.typicalLength).count > 0) {
    warn(
      'In small motion, cables, struts and supports that can lift off keep one state: slack, or acting both ways. Use large motion to let them change.',
    );
  }
  const excitation = new Excitation(frame, before.assembly, before.from, analysis, warn);
  warnOfCourses(excitation, analysis, warn);
  warnOfLostWeight(before.from, before.to, analysis, warn);
  if (analysis.creep !== false) excitation.stage.groups.push(...creepGroups(frame, excitation.stage, linear));
  const inertia = massOf(frame, excitation.stage, analysis, form, warn);
  const body = new Body(excitation, inertia, rayleighOf(analysis), linear);
  if (form && frame.bars.some(({ rigidity }) => rigidity.massPerLength() > 0))
    warnOfJumps(body, analysis, warn);
  return systemOf(body, analysis, previous, warn);
}

/** Nothing where members have been divided further, so that it must start again. */
function march(
  history: History,
  analysis: Transient,
  integrator: Integrator,
  context: AnalysisContext,
): Run | undefined {
  const system = setUp(history, analysis, integrator, context);
  const { assembly, structure, excitation, elements } = system.body;
  const landmarks = excitation.signals.flatMap(({ course }) => course.landmarks);
  const { count, timeOf, lengthOf } = stepsOf(analysis, landmarks);
  const [gauges, yielding] = [elements, yieldGauges(system.body, analysis)].map(
    (owners) => new Gauges(owners, count, analysis.outputEvery),
  );
  const recorder = new Recorder(assembly, new Observer(system, count), analysis, count, context.recording);
  const chords = new ChordDeflections(history.frame, assembly, analysis, count);
  const forces = new ForceWatch(history.frame, assembly, recorder.observer.members.firstStation);
  const buckling = new BucklingWatch(system.body, analysis.duration, noiseOf(history.frame));
  const landings =
    integrator.mass && !system.linear ? new LandingWatch(history.frame, system.body) : undefined;
  const live = new LiveView(system, recorder, timeOf(count), history.frame.extent);
  const onStep = (time: number): void => context.onProgress(live.at(time));
  const onWithin = (time: number): void => {
    for (const log of [recorder, gauges, yielding]) log.recordWithin(time);
    landings?.note();
  };
  const stepper = integrator.start(system, { analysis, onStep, onWithin });
  system.open();
  const watchdog = new Watchdog(system, integrator.mostGain);
  let doubts = { strain: -Infinity, warnings: [] as string[] };
  let cut = false;
  for (let index = 0; index <= count && !cut; index++) {
    const [time, step] = [timeOf(index), lengthOf(index)];
    let begun = false;
    try {
      onStep(time);
      begun = true;
      if (index > 0) stepper.advance(time, step);
      const energies = system.energies();
      watchdog.check(time, step, energies);
      for (const log of [gauges, yielding, chords]) log.record(index, time);
      if (!integrator.mass && (count - index) % Math.ceil(count / JUDGED) === 0)
        for (const group of elements) group.judge?.(time, () => isStable(system.body));
      const { reading, whole } = recorder.record(index, time, energies);
      forces.add(reading.forces);
      landings?.note();
      if (!whole || system.linear) continue;
      const coarseness = coarsenessOf(excitation.stage);
      if (coarseness.some((one) => one > TOO_COARSE) && history.refine(coarseness)) return undefined;
      const reversed = reversedNode(structure, elements);
      if (reversed !== undefined) {
        throw new AnalysisFailure(
          `By ${formatTime(time)} an element at ${describeNode(assembly, reversed)} has turned inside out. Divide it further, and check the loads.`,
        );
      }
      if (integrator.mass) buckling.check(time, energies.strain, reading.forces);
      const strain = energies.strain + plasticWorkOf(system.body);
      if (strain <= doubts.strain) continue;
      // A kind judges its members by statics, which does not hold here.
      const ofMeshes = recorder.last?.geometry.others.flatMap(({ parts, warnings = [] }) =>
        parts ? [] : warnings,
      );
      doubts = { strain, warnings: ofMeshes ?? [] };
      checkStrains(excitation.stage, (message) => doubts.warnings.push(message), coarseness);
    } catch (error) {
      cut = error instanceof CutShort && recorder.reached > 0;
      // Part of the way through a step, the body is in no state that was recorded.
      if (cut && !begun) recorder.keepLatest();
      if (cut) continue;
      throw error instanceof AnalysisFailure
        ? new AnalysisFailure(error.message, { blocks: energyCurve(recorder) })
        : error;
    }
  }
  [...doubts.warnings, ...buckling.warnings(), ...(landings?.warnings() ?? [])].forEach(context.warn);
  if (system.unstableAt !== undefined) {
    context.warn(
      `By ${formatTime(system.unstableAt)} the equilibrium is unstable: the structure buckles, or creeps towards it. The results from then on are not safe to use.`,
    );
  }
  return { system, stepper, recorder, watchdog, forces, gauges, yielding, chords, cut };
}

function figuresOf({ system, stepper, watchdog }: Run, analysis: Transient): Figure[] {
  const { stableStep = Infinity } = stepper;
  return [
    { label: 'Energy out of balance', value: watchdog.error, quantity: 'percent' },
    { label: 'Integrator', value: infoOf(schema.shape.integrator).choices?.[analysis.integrator] ?? '' },
    ...(stableStep < Infinity
      ? [{ label: 'Stable step', value: stableStep, quantity: 'tinyTime' } as const]
      : []),
    { label: 'Steps taken', value: stepper.steps, quantity: 'count' },
    { label: 'Factorisations', value: system.body.factorisations, quantity: 'count' },
    ...(stepper.figures?.() ?? []),
  ];
}

function warnOfSteps(run: Run, analysis: Transient, warn: AnalysisContext['warn']): void {
  const { stepper, recorder, watchdog, forces } = run;
  const { integrator, gamma = 0.5, damping, growth, spaceTime, step } = analysis;
  const equal = !growth && !spaceTime?.adaptive;
  const doubts = [
    ...watchdog.warnings(equal ? step : undefined),
    ...(growth ? watchdog.warningsOfGrowth() : []),
  ];
  const [missed, swinging] = watchdog.moves ? [forces.missed(recorder.bounds.forces), forces.swinging()] : [];
  if (missed)
    doubts.push(
      `The force in "${missed}" peaks between two steps. The extremes take that in, but the histories miss it. Shorten the step.`,
    );
  if (swinging && equal && doubts.length === 0)
    doubts.push(
      `The force in "${swinging}" swings from step to step, so the steps do not follow that vibration, and its size may be false. Compare with a shorter step.`,
    );
  const { min, max } = recorder.bounds.displacements;
  // The trapezoidal rule can feed the highest modes of a stiff member that spins, and the energy of the spin hides that.
  const spins = [min, max].some((bound) => bound.some((value, k) => k % 6 > 2 && Math.abs(value) > SPUN));
  const undamped = integrator === 'newmark' && gamma === 0.5 && !damping;
  if (undamped && spins && stepper.steps > MOSTLY_HALVED * stepsOf(analysis).count)
    doubts.push(
      'Many steps had to be subdivided. Newmark’s method may then have fed the highest modes, and the deflections with them. Compare with generalised-α.',
    );
  doubts.forEach(warn);
}

export function transient(model: Model, analysis: Transient, context: AnalysisContext): Solution {
  const integrator = integratorOf(analysis);
  const history = new History(model, context, new SolverMonitor(context.onProgress));
  let run: Run | undefined;
  while (!run) run = march(history, analysis, integrator, context);
  const { system, stepper, recorder } = run;
  const { body } = system;
  if (integrator.mass) warnOfSteps(run, analysis, context.warn);
  warnOfBars(history.frame, recorder, context.warn);
  warnOfFirstForces(recorder, body, analysis, context.warn);
  if (system.linear) warnOfSmallMotion(recorder, history.frame.extent, context.warn);
  const [yielded, concluded] = [run.yielding, run.gauges].map((gauges) => gauges.conclude(body.structure));
  [...yielded.warnings, ...concluded.warnings].forEach(context.warn);
  const figures = [...yielded.figures, ...concluded.figures, ...figuresOf(run, analysis)];
  const { values, blocks } = transientResults(recorder, figures);
  const { steps, stableStep = Infinity } = stepper;
  const own = stepper.report?.(context.warn);
  blocks.push(...(own?.blocks ?? []));
  const stepping = {
    steps,
    ...(own && { range: own.range }),
    factorisations: body.factorisations,
    ...(stableStep < Infinity && { stableStep }),
  };
  const found = {
    values: { ...values, ...concluded.values, ...yielded.values, ...run.chords.values(), stepping },
    blocks: blocks
      .toSpliced(1, 0, ...run.chords.blocks(), ...yielded.blocks)
      .concat(concluded.blocks)
      .map((block) => onLogAxis(block, analysis)),
  };
  if (run.cut) throw cutShort(found, recorder.reached, analysis.duration);
  return {
    ...found,
    state: system.linear
      ? undefined
      : history.afterMotion(body.excitation.stage, integrator.mass && body.velocities.all),
  };
}

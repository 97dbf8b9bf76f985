/**
 * A time history of the model, in large motion or small. This file sets a run up and holds the one loop over time;
 * `engine/dynamics` has the rest, and `dynamics/system.ts` is the place to start.
 */
import { infoOf } from '../../../src-shared/model/fields.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { transient as schema, type Transient } from '../../../src-shared/model/transient.ts';
import type { Figure } from '../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { creepGroups } from '../creep/creep.ts';
import { leastDivisions } from '../creep/formulation.ts';
import { Body } from '../dynamics/body.ts';
import { ChordDeflections } from '../dynamics/chordDeflections.ts';
import { divisionsFor, warnOfShortWaves } from '../dynamics/divisions.ts';
import { Excitation, formatTime } from '../dynamics/excitation.ts';
import { Gauges } from '../dynamics/gauges.ts';
import { onLogAxis, warnOfFormulas } from '../dynamics/growingSteps.ts';
import { integratorOf } from '../dynamics/integrators.ts';
import { LiveView } from '../dynamics/liveView.ts';
import { Observer } from '../dynamics/observer.ts';
import { Recorder } from '../dynamics/recorder.ts';
import { cutShort, energyCurve, transientResults } from '../dynamics/results.ts';
import { historyBefore, massOf, rayleighOf, stepsOf, systemOf } from '../dynamics/setUp.ts';
import type { Integrator, Stepper } from '../dynamics/stepper.ts';
import type { System } from '../dynamics/system.ts';
import { stepToFollow } from '../dynamics/timeFunctions.ts';
import { Watchdog } from '../dynamics/watchdog.ts';
import { YieldRecord } from '../dynamics/yieldRecord.ts';
import { keepStates } from '../solvers/slack.ts';
import { describeNode } from '../structure/assembly.ts';
import { reversedNode } from '../structure/groups.ts';
import { checkStrains, coarsenessOf } from '../structure/strainCheck.ts';
import { AnalysisFailure, CutShort, type AnalysisContext, type Solution } from './context.ts';
import type { History } from './history.ts';
import { LARGE } from './linear.ts';

/** A run starts again with finer members once one is this many times too coarse. */
const TOO_COARSE = 1.5;
/** Steps taken over steps asked for. */
const MOSTLY_HALVED = 1.2;

/** Elements may judge the stability of a run without inertia at about this many of its steps, and at the last. */
const JUDGED = 20;

interface Run {
  system: System;
  stepper: Stepper;
  recorder: Recorder;
  watchdog: Watchdog;
  gauges: Gauges;
  yielding: YieldRecord;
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
  for (const { name, course } of analysis.growth ? [] : excitation.signals) {
    // An adaptive step ends at every landmark.
    if (analysis.spaceTime?.adaptive && course.landmarks.length > 0) continue;
    const finer = stepToFollow(course, analysis.step, analysis.duration);
    if (finer) warn(`The step is too long to follow ${name}. Use a step of ${formatTime(finer)} or less.`);
  }
  if (analysis.growth) warnOfFormulas(excitation.signals, analysis, warn);
  if (analysis.creep !== false) excitation.stage.groups.push(...creepGroups(frame, excitation.stage, linear));
  const inertia = massOf(frame, excitation.stage, analysis, form, warn);
  return systemOf(new Body(excitation, inertia, rayleighOf(analysis), linear), analysis, previous, warn);
}

function isStable(body: Body): boolean {
  const factor = body.factorise({ ofPose: 1, ofVelocity: 0, ofAcceleration: 0 });
  factor.release();
  return factor.negative === 0;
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
  const gauges = new Gauges(system.body, count);
  const recorder = new Recorder(assembly, new Observer(system, count), analysis, count, context.recording);
  const chords = new ChordDeflections(history.frame, assembly, analysis, count);
  const yielding = new YieldRecord(system.body, analysis, count);
  const live = new LiveView(system, recorder, timeOf(count), history.frame.extent);
  const onStep = (time: number): void => context.onProgress(live.at(time));
  const stepper = integrator.start(system, { analysis, onStep });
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
      yielding.record(index, time);
      chords.record(index, time);
      gauges.record(time);
      if (!integrator.mass && (count - index) % Math.ceil(count / JUDGED) === 0)
        for (const group of elements) group.judge?.(time, () => isStable(system.body));
      if (!recorder.record(index, time, energies) || system.linear) continue;
      const coarseness = coarsenessOf(excitation.stage);
      if (coarseness.some((one) => one > TOO_COARSE) && history.refine(coarseness)) return undefined;
      const reversed = reversedNode(structure, elements);
      if (reversed !== undefined) {
        throw new AnalysisFailure(
          `By ${formatTime(time)} an element at ${describeNode(assembly, reversed)} has turned inside out. Divide it further, and check the loads.`,
        );
      }
      const strain = energies.strain + yielding.work.last;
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
  doubts.warnings.forEach(context.warn);
  yielding.warnings().forEach(context.warn);
  if (system.unstableAt !== undefined) {
    context.warn(
      `By ${formatTime(system.unstableAt)} the equilibrium is unstable: the structure buckles, or creeps towards it. The results from then on are not safe to use.`,
    );
  }
  return { system, stepper, recorder, watchdog, gauges, yielding, chords, cut };
}

function figuresOf({ system, stepper, watchdog, yielding }: Run, analysis: Transient): Figure[] {
  const { stableStep = Infinity } = stepper;
  return [
    ...yielding.figures(),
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

function warnOfSmallMotion(
  { bounds, observer }: Recorder,
  extent: number,
  warn: AnalysisContext['warn'],
): void {
  const moved = bounds.moves.max.reduce((most, move) => Math.max(most, move), 0);
  if (moved > LARGE * extent)
    warn(
      `Displacements reach ${formatQuantity(moved, 'length')}, too much for small motion. Use large motion.`,
    );
  if (observer.first.others.some(({ faces }) => faces))
    warn('Small motion gives no stresses in panels and solids. Use large motion for those.');
}

/** The trapezoidal rule can feed the highest modes of a stiff member that spins, and the energy of the spin hides that. */
function warnOfFedModes({ system, stepper }: Run, analysis: Transient, warn: AnalysisContext['warn']): void {
  const { integrator, gamma = 0.5, damping } = analysis;
  const undamped = integrator === 'newmark' && gamma === 0.5 && !damping;
  if (undamped && system.body.excitation.drives && stepper.steps > MOSTLY_HALVED * stepsOf(analysis).count) {
    warn(
      'Many steps had to be subdivided. Newmark’s method may then have fed the highest modes, and the deflections with them. Compare with generalised-α.',
    );
  }
}

export function transient(model: Model, analysis: Transient, context: AnalysisContext): Solution {
  const integrator = integratorOf(analysis);
  const history = historyBefore(model, analysis, context);
  let run: Run | undefined;
  while (!run) run = march(history, analysis, integrator, context);
  const { system, stepper, recorder, watchdog } = run;
  const { body } = system;
  const equal = !analysis.growth && !analysis.spaceTime?.adaptive;
  if (integrator.mass) watchdog.warnings(equal ? analysis.step : undefined).forEach(context.warn);
  if (integrator.mass && analysis.growth) watchdog.warningsOfGrowth().forEach(context.warn);
  warnOfFedModes(run, analysis, context.warn);
  if (system.linear) warnOfSmallMotion(recorder, history.frame.extent, context.warn);
  const { values, blocks } = transientResults(recorder, figuresOf(run, analysis));
  const { steps, stableStep = Infinity } = stepper;
  const own = stepper.report?.(context.warn);
  blocks.push(...(own?.blocks ?? []));
  const stepping = {
    steps,
    ...(own && { range: own.range }),
    factorisations: body.factorisations,
    ...(stableStep < Infinity && { stableStep }),
  };
  const concluded = run.gauges.conclude();
  concluded.warnings.forEach(context.warn);
  const found = {
    values: { ...values, ...concluded.values, ...run.yielding.values(), ...run.chords.values(), stepping },
    blocks: blocks
      .toSpliced(1, 0, ...run.chords.blocks(), ...run.yielding.blocks())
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

/**
 * A timber check to EN 1995-1-1: solves each combination once, by itself, and gathers the worst of every clause.
 * Whatever it cannot check is recorded, with the reason.
 */
import { isAreaLoad } from '../../../src-shared/model/areaLoads.ts';
import { durationOf, shortestOf, type Generated } from '../../../src-shared/model/combinations.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import { optionsOf, type TimberCheck } from '../../../src-shared/model/timber.ts';
import type { ShapeBlock } from '../../../src-shared/results/blocks.ts';
import { AnalysisFailure, type AnalysisContext } from '../analyses/context.ts';
import { History, isStressedState } from '../analyses/history.ts';
import { solveFinely } from '../analyses/nonlinear.ts';
import { attemptAll } from '../analyses/parallel.ts';
import { compileFrame, type Frame } from '../frame/frame.ts';
import { hasPretension } from '../frame/stages.ts';
import { barShape, intervalsFor } from '../frame/stations.ts';
import { bentBraces } from '../gridshell/bentBraces.ts';
import { lathForces, type LathForces } from '../gridshell/lathForces.ts';
import { shapeOf } from '../results/assemblyResults.ts';
import { geometryOf } from '../results/readings.ts';
import { shapeBlock, type BarShape } from '../results/shape.ts';
import { SolverMonitor } from '../solvers/monitor.ts';
import type { Shell } from '../structure/shell.ts';
import type { Checked } from './checked.ts';
import { combinationsToSolve } from './combinations.ts';
import { Deflections, loadsFor, serviceOf, type Service } from './deflection.ts';
import { lockedForces, tightenedModel, tightenedState } from './designStiffness.ts';
import { withSkinOnBeams } from './skin.ts';
import {
  barsOf,
  CHECK_TASK,
  nonlinearUnder,
  thirdLath,
  type Setting,
  type SolvedBar,
  type Task,
} from './solving.ts';
import { overallSpan } from './spans.ts';
import { checkStability, passOn, type Solve } from './stability.ts';
import { kdefOf, kmodOf } from './strength.ts';
import { subjectsOf } from './subjects.ts';
import { Surveyor } from './survey.ts';

interface Unloaded {
  frame: Frame;
  shapes: BarShape[];
  shape: ShapeBlock;
  bars: SolvedBar[];
  laths: LathForces[];
  bent?: Map<number, number[]>;
  built?: Shell;
}

function straight(model: Model): Unloaded {
  const frame = compileFrame(model);
  const count = intervalsFor(frame.bars.length);
  const places = Array.from({ length: count + 1 }, (_, k) => k / count);
  const shapes = frame.bars.map((bar) =>
    barShape(
      bar,
      places.map((place) => place * bar.length),
    ),
  );
  const bars = shapes.map(({ points }) => ({ places, points, forces: new Float64Array(6 * places.length) }));
  return { frame, shapes, shape: shapeBlock('Structure', frame.nodes, shapes), bars, laths: [] };
}

/** With all that forming, stages and pretension leave in it. */
function unloaded(model: Model, context: AnalysisContext): Unloaded {
  const monitor = new SolverMonitor((progress) => context.onProgress({ ...progress, fraction: 0 }));
  const history = new History(model, context, monitor);
  const { previous } = context;
  const isLoaded = isStressedState(previous) && previous.kind === 'loaded' && previous.end?.loads.length;
  let stage = history.stageTo();
  if (isLoaded || hasPretension(model.members)) {
    const [settled, { failure }] = solveFinely(history, nonlinearUnder(), monitor);
    if (failure !== undefined) throw new AnalysisFailure(`Without load: ${failure}`);
    stage = settled;
  }
  const [geometry, bars] = [geometryOf(stage), barsOf(stage)];
  const shape = shapeOf('Structure', stage.assembly, geometry);
  return {
    frame: history.frame,
    shapes: geometry.bars,
    shape,
    bars,
    laths: lathForces(stage.assembly, bars),
    bent: bentBraces(stage.assembly),
    built: stage.assembly.shell,
  };
}

/** What the ultimate states need of the stages that come before. */
function carriedOver(
  model: Model,
  context: AnalysisContext,
  built: SolvedBar[],
  gammaM: number,
): Pick<Setting, 'locked' | 'tightened'> {
  if (context.previous === undefined) return {};
  const tightened = tightenedState(model, context, gammaM);
  const solved =
    tightened || hasPretension(model.members)
      ? unloaded(tightenedModel(model, gammaM), { ...context, previous: tightened ?? context.previous }).bars
      : built;
  return { tightened, locked: lockedForces(built, solved, gammaM) };
}

function ultimatesOf(
  model: Model,
  { loads }: TimberCheck,
  warn: AnalysisContext['warn'],
): Omit<Generated, 'omitted'>[] {
  if (!loads) return combinationsToSolve(model, 'ultimate', warn);
  return [...new Set(loads)].map((id) => {
    const terms = Object.entries(model.combinations.find((one) => one.id === id)?.factors ?? { [id]: 1 });
    const acting = terms
      .filter(([, factor]) => factor !== 0)
      .map(([loadCase]) => byId(model.loadCases, loadCase));
    for (const one of acting.filter(({ category, duration }) => !category && !duration))
      warn(`Load case "${one.id}" has no category or duration, so it counts as permanent.`);
    return { id, terms, expression: 'Your own', duration: shortestOf(acting.map(durationOf)) };
  });
}

/** The shell without load: as it was formed, in its worst step of erection, and as it stands when built. */
function checkErection({ setting, surveyor }: Checked, laths: readonly LathForces[]): void {
  const { forming, bent, unloaded } = setting;
  const pass = (combination: string) => ({ combination, state: 'erection', kmod: forming.kmod }) as const;
  laths.forEach((lath, bar) => {
    const { places, layers, erection } = lath;
    const alone = (forces: number[]): Parameters<Surveyor['lath']>[1] => ({
      places,
      layers: [{ forming: forces, added: forces.map(() => 0) }],
    });
    surveyor.lath(bar, alone(layers[0].forming), forming.shares, pass('Forming alone'));
    if (erection) surveyor.lath(bar, alone(erection), forming.shares, pass('A step of erection'));
    if (layers.some(({ added }) => added.some((force) => Math.abs(force) > 1e-3)))
      surveyor.lath(bar, lath, forming.shares, pass('Built, without load'));
  });
  for (const [bar, { forces, shares }] of bent)
    surveyor.lath(bar, thirdLath(unloaded[bar], forces), shares, pass('Built, without load'));
}

function prepare(model: Model, analysis: TimberCheck, context: AnalysisContext): Checked {
  const options = optionsOf(analysis);
  const linear = options.theory === 'linear';
  if (context.previous !== undefined && !isStressedState(context.previous))
    throw new AnalysisFailure(
      'A timber check solves its own loads. Let it come after a stage of a grid shell, or after nothing.',
    );
  if (linear && context.previous !== undefined)
    throw new AnalysisFailure(
      'A check that comes after another analysis needs nonlinear statics. Change "theory".',
    );
  const {
    frame,
    shapes,
    shape,
    bars,
    laths,
    bent = [],
    built,
  } = linear ? straight(model) : unloaded(model, context);
  const subjects = subjectsOf(model, frame, shapes, options, built);
  const shell = frame.shell && byId(model.gridShells, frame.shell.id);
  const stiffeningOf = (bar: number, green: number = 1): number => {
    const timber = subjects.bars[bar]?.resistance.timber;
    if (!timber || options.forming.modulus !== 'mean') return 1;
    return Math.max(1, timber.E / (frame.bars[bar].rigidity.material.E * green));
  };
  const sharesOf = (raised: number): number[] =>
    [0, 1, 2, 3, 4, 5].map((k) => options.forming.factor * (k === 3 ? 1 : raised));
  const stiffening = shell ? stiffeningOf(0, shell.green?.stiffness) : 1;
  const isShell =
    shell !== undefined ||
    model.loadCases.some(({ loads }) => loads.some((load) => isAreaLoad(load) && !load.gridShell));
  const gammaM = subjects.bars.reduce((most, one) => Math.max(most, one?.resistance.timber.gammaM ?? 0), 0);
  const setting: Setting = {
    subjects,
    unloaded: bars,
    linear,
    onBars: options.skinOn === 'bars',
    gammaM,
    ...carriedOver(model, context, bars, gammaM),
    forming: {
      shares: sharesOf(stiffening),
      remaining: options.forming.remaining ?? 1 / (1 + kdefOf(options)),
      kmod: kmodOf(options, options.forming.duration),
    },
    bent: new Map([...bent].map(([bar, forces]) => [bar, { forces, shares: sharesOf(stiffeningOf(bar)) }])),
  };
  const checked: Checked = {
    options,
    frame,
    shape,
    setting,
    stiffening,
    isShell,
    built,
    span: options.deflection.span ?? overallSpan(frame, isShell),
    surveyor: new Surveyor(
      subjects,
      bars.map(({ places }) => places),
    ),
    ultimates: [],
    services: [],
    trials: [],
    unserviceable: [],
    erected: laths.some(({ erection }) => erection),
    gaps: [],
  };
  checkErection(checked, laths);
  return checked;
}

function servicesOf(model: Model, { options, gaps }: Checked, warn: AnalysisContext['warn']): Service[] {
  if (!options.checks.includes('deflection')) gaps.push(['Deflection', 'It was not asked for.']);
  else if (!model.loadCases.some(({ category }) => category))
    gaps.push(['Deflection', 'No load case has a category.']);
  else
    return combinationsToSolve(model, 'characteristic', warn).map((one) =>
      serviceOf(model, one, kdefOf(options)),
    );
  return [];
}

/** @throws AnalysisFailure */
export function runCheck(model: Model, analysis: TimberCheck, context: AnalysisContext): Checked {
  const { warn } = context;
  const combinations = ultimatesOf(model, analysis, warn);
  const checked = prepare(model, analysis, context);
  const { options, setting, surveyor, gaps } = checked;
  const services = (checked.services = servicesOf(model, checked, warn));
  const used = new Set(
    [...combinations.map(({ terms }) => terms), ...loadsFor(services).values()].flat().map(([id]) => id),
  );
  const loaded = setting.onBars ? withSkinOnBeams(model, checked.frame, used) : model;
  const solve: Solve = (tasks, span, untilFailure) =>
    attemptAll(
      CHECK_TASK,
      loaded,
      tasks.map((input) => ({ label: input.id, input })),
      context,
      { span, untilFailure },
    );

  const ultimates = combinations.map((one) => ({ ...one, kmod: kmodOf(options, one.duration) }));
  const tasks: Task[] = [
    ...ultimates.map(({ id, terms, kmod }) => ({ kind: 'strength', setting, id, terms, kmod }) as const),
    ...[...loadsFor(services)].map(([id, terms]) => ({ kind: 'deflection', setting, id, terms }) as const),
  ];
  const withStability = options.checks.includes('stability');
  const attempts = solve(tasks, [0, withStability ? 0.6 : 1], true);
  passOn(
    attempts.map((one, k) => [tasks[k].id, one]),
    warn,
  );
  const answers = attempts.map(({ result, failure }, k) => {
    if (failure) throw new AnalysisFailure(`Under "${tasks[k].id}": ${failure.message}`, failure.evidence);
    return result;
  });

  checked.ultimates = ultimates.map((one, k) => ({ ...one, answer: answers[k] }));
  for (const { survey } of answers) if (survey) surveyor.merge(survey);
  const collapsed = checked.ultimates.filter(({ answer }) => !answer.survey);
  if (collapsed.length > 0)
    gaps.push([
      'Strength',
      `Under ${collapsed.length} of the combinations, the structure gives way before the load is reached.`,
    ]);

  const served = tasks.map(({ id }, k) => ({ id, ...answers[k] })).slice(ultimates.length);
  checked.unserviceable = served.flatMap(({ id, critical }) =>
    critical === undefined ? [] : { id, critical },
  );
  if (services.length > 0) {
    const deflections = (checked.deflections = new Deflections(
      checked.frame,
      setting,
      options.deflection,
      checked.span,
    ));
    const moves = new Map(served.map((one) => [one.id, one.moves]));
    const lacking = services.filter((service) => !deflections.check(service, moves, surveyor));
    if (lacking.length > 0)
      gaps.push([
        'Deflection',
        `Under ${lacking.length} of the combinations, the structure gives way at once or by creep.`,
      ]);
  }

  if (withStability) checkStability(checked, solve, warn);
  else gaps.push(['Overall stability', 'It was not asked for.']);
  return checked;
}

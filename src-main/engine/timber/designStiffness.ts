/**
 * A second-order ultimate state needs the design stiffness E/γM (EN 1995-1-1, 2.2.2). A structure has the same shape
 * at its mean stiffness under γM times its load and γM times its pretension, with γM times the forces. So that is
 * solved, and divided again.
 *
 * Forming imposes a curvature and not a force, so its stress is not raised for the solve. What the division takes from
 * it is added back, as is that of anything else which the stages have locked in.
 */
import type { Model } from '../../../src-shared/model/model.ts';
import { AnalysisFailure, type AnalysisContext } from '../analyses/context.ts';
import { History, isStressedState, type LoadedState } from '../analyses/history.ts';
import { hasPretension } from '../frame/stages.ts';
import { SolverMonitor } from '../solvers/monitor.ts';
import { resampled, type Sampled } from './survey.ts';

const tighter = <Item extends { pretension?: number }>(item: Item, gammaM: number): Item =>
  item.pretension ? { ...item, pretension: gammaM * item.pretension } : item;

export const tightenedModel = (model: Model, gammaM: number): Model =>
  hasPretension(model.members)
    ? { ...model, members: model.members.map((member) => tighter(member, gammaM)) }
    : model;

/** The earlier stages once more, with γM times each pretension. Nothing where none of them holds any. */
export function tightenedState(
  model: Model,
  context: AnalysisContext,
  gammaM: number,
): LoadedState | undefined {
  const { previous } = context;
  if (!isStressedState(previous) || previous.kind !== 'loaded') return undefined;
  const bracings = previous.stages.flatMap(({ work }) => (work?.type === 'bracing' ? work : []));
  if (!hasPretension([...model.members, ...bracings])) return undefined;
  if (previous.timed)
    throw new AnalysisFailure('With pretension, the check must come after a stage before any time history.');
  const stages = previous.stages.map((stage) =>
    stage.work?.type === 'bracing' ? { ...stage, work: tighter(stage.work, gammaM) } : stage,
  );
  const history = new History(
    tightenedModel(model, gammaM),
    { ...context, previous: { ...previous, stages, end: undefined } },
    new SolverMonitor((progress) => context.onProgress({ ...progress, fraction: 0 })),
  );
  const stage = history.stageTo();
  const end = { assembly: stage.assembly, loads: stage.loading().loads };
  return { ...previous, stages, divisions: history.divisions, end };
}

/** What the division takes from each bar. Both states are without load: as built, and as it is solved. */
export const lockedForces = (
  built: readonly Sampled[],
  solved: readonly Sampled[],
  gammaM: number,
): Sampled[] =>
  built.map(({ places, forces }, k) => ({
    places,
    forces: resampled(solved[k].forces, 6, solved[k].places, places).map(
      (force, i) => forces[i] - force / gammaM,
    ),
  }));

/** Of one bar, from those that were solved for. A slack one has none. */
export function designForces(
  { places, forces }: Sampled,
  locked: Sampled | undefined,
  gammaM: number,
): Sampled {
  const divided = Array.from(forces, (force) => force / gammaM);
  if (!locked || !divided.some(Boolean)) return { places, forces: divided };
  const added = resampled(locked.forces, 6, locked.places, places);
  return { places, forces: divided.map((force, i) => force + added[i]) };
}

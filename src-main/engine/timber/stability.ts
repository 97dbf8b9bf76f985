/** Overall stability in a timber check: the buckling factor of each combination, and the solves with imperfections. */
import type { Imperfection } from '../../../src-shared/model/analyses.ts';
import type { AnalysisContext, Attempt } from '../analyses/context.ts';
import type { Checked } from './checked.ts';
import { leansOf } from './restraints.ts';
import type { Answer, Task } from './solving.ts';

export type Solve = (tasks: Task[], span: [number, number], untilFailure?: boolean) => Attempt<Answer>[];

/** A bow of 1/400 of its length has this slope at its ends. It is more than the lean of 0.005 in 5.4.4. */
const BOW = 1 / 400;
/** Above this buckling factor, neither doubts about it nor imperfections change much. */
const REMOTE = 10;
/** Above this one, forces of first order are within 5 % of those of second order. */
const REMOTE_IF_LINEAR = 30;

export const swayLimit = ({ setting }: Checked): number => (setting.linear ? REMOTE_IF_LINEAR : REMOTE);

/** Tells each warning once, with the loads that it is for. */
export function passOn(
  attempts: readonly (readonly [string, Attempt])[],
  warn: AnalysisContext['warn'],
): void {
  const all = attempts.flatMap(([id, { warnings }]) => warnings.map((message) => ({ id, message })));
  for (const [message, [{ id }, ...more]] of Map.groupBy(all, (one) => one.message))
    warn(`Under "${id}"${more.length > 0 ? ` and ${more.length} more` : ''}: ${message}`);
}

/** Infinite for a mode that moves nothing. */
function sizeOf({ options, frame, isShell, span }: Checked, slope: number = 0): number {
  const [ofShell, ofFrame] = [BOW * span, (Math.PI * BOW) / slope];
  if (options.stability.imperfection !== undefined) return options.stability.imperfection;
  if (!isShell || span === 0) return ofFrame;
  // A skin may also lie on a frame that is taller than it is wide.
  return frame.shell || slope === 0 ? ofShell : Math.max(ofShell, ofFrame);
}

export function checkStability(checked: Checked, solve: Solve, warn: AnalysisContext['warn']): void {
  const { options, setting, ultimates, frame, gaps, surveyor, isShell } = checked;
  const modes = solve(
    ultimates.map(({ id, terms }) => ({ kind: 'buckling', setting, id, terms })),
    [0.6, 0.8],
  );
  const failed = modes.findIndex(({ failure }) => failure);
  if (failed >= 0)
    gaps.push(['Buckling factor', `Under "${ultimates[failed].id}": ${modes[failed].failure?.message}`]);
  ultimates.forEach((one, k) => (one.bucklingFactor = modes[k].result?.lowest));
  const ranked = ultimates
    .flatMap((one, k) => {
      const factor = modes[k].result?.critical;
      return factor === undefined ? [] : { ...one, factor, mode: modes[k] };
    })
    .sort((a, b) => a.factor - b.factor);
  passOn(
    ranked
      .slice(0, options.stability.combinationCount)
      .flatMap(({ id, mode, factor }) => (factor < REMOTE ? [[id, mode] as const] : [])),
    warn,
  );

  const leans = leansOf(frame, setting.subjects);
  const tasks = ranked.flatMap(({ id, terms, kmod, mode, factor }, rank) => {
    const raised = rank < options.stability.combinationCount;
    const doubted = setting.subjects.assumed.length > 0 && factor < swayLimit(checked);
    const shapes: [string, Imperfection][] = doubted ? [...leans] : [];
    if (raised || (doubted && !isShell)) {
      const size = sizeOf(checked, mode.result?.slope);
      if (Number.isFinite(size))
        shapes.unshift(
          ['imperfect +', { type: 'mode', mode: 1, size }],
          ['imperfect −', { type: 'mode', mode: 1, size: -size }],
        );
      else gaps.push(['Limit load', `The lowest mode under "${id}" only twists a member.`]);
    }
    return shapes.map(([name, imperfection]) => {
      const limiting = raised && imperfection.type === 'mode';
      const reach = limiting ? options.stability.upToFactor : 1;
      return { kind: 'imperfect', setting, id, terms, kmod, name, imperfection, reach, limiting } as const;
    });
  });
  const lost = new Set<string>();
  solve(tasks, [0.8, 1]).forEach(({ result: answer, failure }, k) => {
    const { id, name, imperfection, limiting } = tasks[k];
    const size = limiting && imperfection.type === 'mode' ? imperfection.size : undefined;
    if (answer) checked.trials.push({ id, name, size, answer });
    else if (!lost.has(failure.message)) gaps.push(['Limit load', `Under "${id}": ${failure.message}`]);
    if (failure) lost.add(failure.message);
    if (answer?.survey) surveyor.merge(answer.survey);
  });
}

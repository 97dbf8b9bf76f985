/**
 * Linear buckling of ordinary members: the factors λ at which K + K_G(fixed) + λ K_G(growing) is singular. The
 * fixed forces are those of pretension, or of the earlier load where only the increment is scaled.
 */
import { loadsOf, type AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { factoredLoads } from '../../../src-shared/model/stages.ts';
import type { Block, Figure } from '../../../src-shared/results/blocks.ts';
import type { CaseResult, Equilibrium } from '../../../src-shared/results/results.ts';
import { formatNumber } from '../../../src-shared/units/quantities.ts';
import { combinePhases, NO_PHASES, stressPhases } from '../frame/division.ts';
import { compileFrame } from '../frame/frame.ts';
import type { Mesh } from '../frame/mesh.ts';
import { modeShapesOf, type ModeShapes } from '../frame/modeBlocks.ts';
import { convergedModes, lostPrecision, withPrecisionChecked } from '../frame/modes.ts';
import { envelopeName, hasPretension, inCase, stateBefore } from '../frame/stages.ts';
import { Statics, type StaticState } from '../frame/statics.ts';
import { stressOf, stressPeaks, type FrameStress, type StressPeaks } from '../frame/stress.ts';
import {
  bucklingModes,
  NumericalFailure,
  SymmetricMatrix,
  type BucklingOptions,
  type Eigenpairs,
} from '../linalg/index.ts';
import { column } from '../results/tables.ts';
import { limitsOfModes, type BucklingLimits } from './bucklingLimits.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';

interface Stresses {
  load: string;
  state: StaticState;
  fixed: FrameStress | undefined;
  growing: FrameStress;
}

function modesOn(
  mesh: Mesh,
  { fixed, growing }: Stresses,
  count: number,
  warn: AnalysisContext['warn'],
  options: BucklingOptions,
): Eigenpairs {
  const elastic = mesh.stiffness();
  const [held, softening] = [fixed && mesh.geometric(fixed), mesh.geometric(growing)];
  const quotient = (mode: Float64Array, twiceEnergy: number): number =>
    -(twiceEnergy + (held ? held.quadratic(mode) : 0)) / softening.quadratic(mode);
  try {
    const found = bucklingModes(
      held ? SymmetricMatrix.combine(1, elastic, 1, held) : elastic,
      softening,
      count,
      options,
    );
    const energies = found.vectors.map((mode) => (held ? elastic.quadratic(mode) : 1));
    return withPrecisionChecked(found, mesh, elastic, energies, quotient, false, warn);
  } catch (error) {
    if (!(error instanceof NumericalFailure) || !['singular', 'indefinite'].includes(error.reason))
      throw error;
    if (!held || error.reason === 'singular') throw lostPrecision();
    throw new AnalysisFailure(
      'The structure has already buckled under its pretension or the earlier load, before any factor applies.',
    );
  }
}

const thrustOf = ({ compression, tension }: StressPeaks): number => compression || -tension;

function bucklingUnder(
  statics: Statics,
  stresses: Stresses,
  analysis: AnalysisOf<'buckling'>,
  warn: AnalysisContext['warn'],
  onProgress: (fraction: number) => void,
): { values: CaseResult; blocks: Block[] } {
  const { frame, idle } = statics;
  const { load, state, fixed, growing } = stresses;
  const [fixedPeaks, peaks] = [fixed?.members.map(stressPeaks), growing.members.map(stressPeaks)];
  const {
    values: factors,
    vectors,
    mesh,
  } = convergedModes(
    {
      frame,
      idle,
      active: state.active,
      count: analysis.modes,
      phases: (bar, factor) =>
        combinePhases(
          stressPhases(frame.bars[bar], peaks[bar], factor),
          fixedPeaks ? stressPhases(frame.bars[bar], fixedPeaks[bar], 1) : NO_PHASES,
          Math.hypot,
        ),
      kinks: (bar) => growing.members[bar].jumps,
      solve: (divided, options) => modesOn(divided, stresses, analysis.modes, warn, options),
    },
    warn,
    onProgress,
  );
  const shapesOf = (titles: string[]): ModeShapes => modeShapesOf(mesh, vectors, titles);
  const thrusts = { fixed: fixedPeaks?.map(thrustOf) ?? peaks.map(() => 0), growing: peaks.map(thrustOf) };
  const limits = limitsOfModes(frame, factors, thrusts, warn);
  return bucklingReport(analysis, { load, factors, limits, equilibrium: state.equilibrium, shapesOf }, warn);
}

/** Of the modes and of the bars between their pins. Infinite where nothing buckles. */
export const lowestFactorOf = ({ factors, barBuckling }: CaseResult): number =>
  barBuckling?.factor ?? factors?.[0] ?? Infinity;

const factorFigure = (label: string, value: number, at: string): Figure => ({
  label,
  value,
  quantity: 'number',
  at,
  picks: 'bar',
});

interface Buckled {
  load: string;
  factors: number[];
  limits: BucklingLimits;
  equilibrium: Equilibrium;
  isShell?: boolean;
  shapesOf(titles: string[]): ModeShapes;
}

export function bucklingReport(
  analysis: AnalysisOf<'buckling'>,
  { load, factors, limits, equilibrium, isShell, shapesOf }: Buckled,
  warn: AnalysisContext['warn'],
): { values: CaseResult; blocks: Block[] } {
  const { barBuckling, firstSlack } = limits;
  const lowest = lowestFactorOf({ factors, barBuckling });
  if (lowest === Infinity) warn(`No buckling mode was found under "${load}", however far it is scaled up.`);
  else if (factors.length < analysis.modes)
    warn(
      `Under "${load}" the structure has only ${factors.length} of the ${analysis.modes} modes asked for.`,
    );
  if (lowest < 1) warn(`The structure buckles before "${load}" is reached: its lowest factor is below 1.`);

  const proviso = barBuckling ? ', with all bars straight' : '';
  const titles = factors.map(
    (factor, i) => `Mode ${i + 1}: factor ${formatNumber(factor, 'number')}${proviso}`,
  );
  const { blocks, modeShapes, places } = shapesOf(titles);
  const scaled =
    analysis.scale === 'increment' && analysis.after
      ? `what ${load} adds to ${analysis.after}`
      : `all of ${load}`;
  const figures: (Figure | false | undefined)[] = [
    firstSlack && factorFigure('First goes slack at the factor', firstSlack.factor, firstSlack.member),
    Number.isFinite(lowest)
      ? factorFigure('Lowest buckling factor', lowest, barBuckling?.member ?? places[0])
      : { label: 'Lowest buckling factor', value: 'none' },
    barBuckling && { label: 'What buckles', value: 'That bar, between its pins' },
    barBuckling && factors.length > 0 && factorFigure('Factor with all bars straight', factors[0], places[0]),
    { label: 'The factor multiplies', value: scaled },
    isShell && { label: 'A shell can snap below it', value: 'Confirm it by nonlinear statics' },
    { label: 'Out of balance', value: equilibrium.error, quantity: 'percent' },
  ];
  const columns = [
    column('Mode', 'count', factors, (_, i) => i + 1),
    column('Factor', 'number', factors, (factor) => factor),
    { label: 'Moves most', values: places },
  ];
  return {
    values: { factors, ...limits, scale: analysis.scale, modeShapes, equilibrium },
    blocks: [
      { kind: 'figures', title: 'Buckling', figures: figures.filter((one) => typeof one === 'object') },
      ...blocks,
      {
        kind: 'table',
        title: `Buckling factors${proviso}`,
        essential: true,
        columns,
      },
    ],
  };
}

export function loadsToScale(model: Model, analysis: AnalysisOf<'buckling'>): string[] {
  const loads = [...new Set(loadsOf(analysis))];
  if (loads.length === 0)
    throw new AnalysisFailure('Buckling needs a load to scale. Choose a load case or a combination.');
  const all = loads.flatMap((id) => factoredLoads(model, id));
  const eccentric = all.find(({ load }) => load.type === 'nodal' && load.offset);
  if (eccentric) {
    throw new AnalysisFailure(
      `Load case "${eccentric.loadCase}" has an eccentric load, whose arm linear buckling does not turn. Use nonlinear statics, or load the end of a short, stiff member.`,
    );
  }
  const following = all.find(({ load }) => load.type === 'nodal' && load.follower);
  if (following) {
    throw new AnalysisFailure(
      `Load case "${following.loadCase}" has a follower load, whose stability linear buckling cannot judge. Let it keep its direction.`,
    );
  }
  return loads;
}

export function buckling(model: Model, analysis: AnalysisOf<'buckling'>, context: AnalysisContext): Solution {
  const before = stateBefore(analysis, context);
  const loads = loadsToScale(model, analysis);
  const frame = compileFrame(model);
  const statics = new Statics(frame, context, () =>
    context.onProgress({ stage: 'Solving statics', fraction: 0 }),
  );
  statics.refuseMechanism();
  const all = statics.whileFactorised(() => {
    const earlier = before && analysis.scale === 'increment' ? statics.solve(before.load) : undefined;
    return loads.map((load): Stresses => {
      const state = statics.solve(load);
      if (state.active.includes(0)) statics.refuseMechanism(state.active, load);
      const base =
        earlier ?? (hasPretension(model.members) ? statics.solve(undefined, state.active) : undefined);
      return { load, state, fixed: base && stressOf(frame, base), growing: stressOf(frame, state, base) };
    });
  });
  if (frame.springs.some(({ sense }) => sense !== 0)) {
    context.warn(
      'Cables, struts and supports that can lift off keep, at every factor, the state that they have under the load itself.',
    );
  }
  const cases = all.map((stresses, i) => {
    const onProgress = (fraction: number): void =>
      context.onProgress({ stage: 'Finding buckling modes', fraction: (i + fraction) / loads.length });
    return { id: stresses.load, ...bucklingUnder(statics, stresses, analysis, context.warn, onProgress) };
  });
  return lowestOf(analysis, cases);
}

/** The one case, or all with the lowest of their factors. */
export function lowestOf(
  analysis: AnalysisOf<'buckling'>,
  cases: { id: string; values: CaseResult; blocks: Block[] }[],
): Solution {
  const loads = cases.map(({ id }) => id);
  if (!analysis.loads) return { values: cases[0].values, blocks: cases[0].blocks };

  const lowest = ({ values }: (typeof cases)[number]): number => lowestFactorOf(values);
  const worst = cases.reduce((a, b) => (lowest(b) < lowest(a) ? b : a));
  const buckles = Number.isFinite(lowest(worst));
  const summary: Block[] = [
    ...worst.blocks.filter(({ kind }) => kind !== 'table'),
    {
      kind: 'table',
      title: 'Lowest factors',
      essential: true,
      columns: [
        { label: 'Load', values: loads },
        column('Factor', 'number', cases, lowest),
        ...(cases.some(({ values }) => values.firstSlack)
          ? [column('First goes slack at', 'number', cases, ({ values }) => values.firstSlack?.factor ?? NaN)]
          : []),
      ],
    },
  ];
  return {
    values: {
      scale: analysis.scale,
      cases: Object.fromEntries(cases.map(({ id, values }) => [id, values])),
      envelope: buckles ? { factor: { min: lowest(worst), case: worst.id } } : {},
    },
    blocks: [
      ...inCase(envelopeName(loads), summary),
      ...cases.flatMap(({ id, blocks }) => inCase(id, blocks)),
    ],
  };
}

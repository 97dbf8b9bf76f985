/**
 * Form finding of an actively bent grid shell (D'Amico, Kermani and Zhang, Engineering Structures, 2014).
 * A weightless, flat mat is held to a surface, cut at the edge of a region, anchored there and released.
 */
import { surfaceOf } from '../../../src-shared/geometry/surface.ts';
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Section } from '../../../src-shared/model/frame.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import type { ById } from '../../../src-shared/results/results.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { cutMat, type CutShell } from '../gridshell/cut.ts';
import { withEccentricity } from '../gridshell/eccentric.ts';
import { isInside } from '../gridshell/grow.ts';
import { directionsApart, slidingStiffness } from '../gridshell/layers.ts';
import { restOnSurface, type Slid } from '../gridshell/onSurface.ts';
import { matGroups, requireRest, settle, toleranceFor, type Forming } from '../gridshell/settle.ts';
import { shellResults } from '../gridshell/shellResults.ts';
import { lastShapeOf, presettle, type LastShape } from '../gridshell/warmStart.ts';
import { rigidityOf } from '../materials/rigidity.ts';
import { readingsOf } from '../results/readings.ts';
import { Equations } from '../solvers/equations.ts';
import { judge, stabilityFigure, stabilityOf, type Verdict } from '../solvers/stability.ts';
import { convergenceFigures, SolverMonitor } from '../solvers/monitor.ts';
import type { ShellAssembly } from '../structure/assembly.ts';
import { noLoading } from '../structure/loading.ts';
import { Stage } from '../structure/stage.ts';
import { checkStrains } from '../structure/strainCheck.ts';
import { poseOf } from '../structure/structure.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';

export interface FormedState {
  kind: 'formed';
  assembly: ShellAssembly;
  /** Of an eccentric shell: the same with both lath directions in one surface, as they lie in the flat mat. */
  concentric?: ShellAssembly;
  tolerance: number;
  last: LastShape;
}

/** Beyond this opening, laths 50 mm wide at 1 m lie against each other over a fifth of their length. */
const WIDE_SCISSOR = (75 * Math.PI) / 180;

interface Formed extends Slid {
  cut: CutShell;
  concentric?: ShellAssembly;
  verdict: Verdict;
  residual: number;
  tolerance: number;
  last: LastShape;
  /** Whether the last shape was of use. */
  warm: boolean;
}

/** Lets a cut shell come to rest, and takes that as its reference state. */
function release(
  forming: Forming,
  assembly: ShellAssembly,
  tolerance: number,
): Pick<Formed, 'verdict' | 'residual'> {
  const { structure, rods } = assembly;
  const relaxed = settle(forming, structure, rods, { stage: 'Cut and released', span: [0.55, 1], tolerance });
  requireRest(relaxed, structure, 'released shell');
  const onIteration = (): void => forming.monitor.tell('Testing stability');
  const verdict = relaxed.stable
    ? { stable: true, left: false }
    : judge(new Equations(structure, matGroups(forming, structure, rods)), { onIteration }, true);
  assembly.reference = poseOf(structure);
  return { verdict, residual: relaxed.residual };
}

function form(forming: Forming, section: Section, last?: LastShape): Formed {
  const { net, edgeHeld } = restOnSurface(forming, last);
  const cut = cutMat(forming, net, section);
  const { assembly, joints } = cut;
  const { structure, reference: onSurface } = assembly;
  const warm = last !== undefined && presettle(forming, joints, structure, last);
  const tolerance = toleranceFor(forming, assembly.nodeIds.length);
  const released = release(forming, assembly, tolerance);
  const shape = lastShapeOf(forming, net, joints, onSurface, structure);
  const formed = { net, edgeHeld, cut, ...released, tolerance, warm, last: shape };
  if (!forming.shell.eccentric) return formed;
  const eccentric = withEccentricity(assembly, directionsApart(forming.shell, section, 'An eccentric joint'));
  const { verdict, residual } = release(forming, eccentric, tolerance);
  return {
    ...formed,
    cut: { ...cut, assembly: eccentric },
    concentric: assembly,
    verdict: { ...verdict, left: verdict.left || released.verdict.left },
    residual,
  };
}

function formFromLast(forming: Forming, section: Section, warmStart: unknown): Formed {
  // A workspace hands over no more of the state than this.
  const state = warmStart as Pick<FormedState, 'kind' | 'last'> | undefined;
  try {
    if (state?.kind === 'formed') return form(forming, section, state.last);
  } catch (error) {
    // The last shape may be a poor start. Only a fresh run can show that the shell itself is at fault.
    if (!(error instanceof AnalysisFailure)) throw error;
  }
  return form(forming, section);
}

function warnOfEdges(
  { shell, surface }: Forming,
  { net, edgeHeld, cut: { freeEnds, cutOff } }: Formed,
  warn: AnalysisContext['warn'],
): void {
  if (edgeHeld)
    warn(
      'A free mat scissors shut on this surface, so its edge was held where it was laid. For a vault, a rectangular mat gives a more regular grid.',
    );
  if (freeEnds > 0)
    warn(
      `The mat ends inside the region, and ${freeEnds} joints of its end are left free. Lengthen it to anchor them.`,
    );
  if (cutOff > 0)
    warn(`The openings cut ${cutOff} joints off from the rest of the shell. They are left out.`);
  if (net.joints().some(({ loose }) => loose)) {
    warn(
      'The surface ends less than one bar beyond the region, so the mat was not held there. Extend the surface for the usual shape.',
    );
  }
  const lost = surface.smoothingError?.((point) => isInside(shell.region, shell.spacing, point)) ?? 0;
  if (lost > 0.02 * shell.spacing) {
    warn(
      `The mesh has creases or fine detail. The smooth surface used in its place is up to ${formatQuantity(lost, 'displacement')} from its vertices.`,
    );
  }
}

export function formingOf(
  model: Model,
  { gridShell, solver, damping, tolerance }: Omit<AnalysisOf<'formFinding'>, 'id' | 'type'>,
  { onProgress }: AnalysisContext,
): Forming {
  const shell = byId(model.gridShells, gridShell);
  return {
    shell,
    parameters: model.parameters,
    surface: surfaceOf(shell, model.parameters),
    stiffness: slidingStiffness(shell, rigidityOf(model, shell, 'grid shell')),
    solver,
    damping,
    tolerance,
    monitor: new SolverMonitor(onProgress),
  };
}

export function formFinding(
  model: Model,
  analysis: AnalysisOf<'formFinding'>,
  context: AnalysisContext,
): Solution {
  const forming = formingOf(model, analysis, context);
  const formed = formFromLast(forming, byId(model.sections, forming.shell.section), context.warmStart);
  const { cut, concentric, residual, tolerance, last, warm, verdict } = formed;
  const { assembly } = cut;

  warnOfEdges(forming, formed, context.warn);
  if (verdict.left)
    context.warn(
      'The symmetric shape is unstable. The result is a stable one that the shell can fall into, and there may be others.',
    );
  if (verdict.stable === false)
    context.warn('This shape is an unstable equilibrium. The real shell would not keep it.');
  const stage = new Stage(assembly, noLoading(assembly));
  checkStrains(stage, context.warn);
  const readings = readingsOf(stage);
  readings.bars.forEach(({ forces }, bar) => assembly.shell.formed.set(forces, bar * forces.length));
  const { values, blocks, figures } = shellResults(forming, assembly, readings, tolerance);
  const wide = assembly.nodeIds.find((id) => Math.abs(values.scissorAngles?.[id] ?? 0) > WIDE_SCISSOR);
  if (wide)
    context.warn(`The laths cross at less than 15° at "${wide}", so the cells there are nearly closed.`);

  const convergence = { iterations: forming.monitor.iterations, residual, tolerance };
  figures.push(
    stabilityFigure(verdict.stable),
    ...convergenceFigures(convergence),
    ...(warm ? [{ label: 'Started from', value: 'the last shape' }] : []),
  );
  // The model's own nodes take no part, and stay where they are.
  const withNodes = <Value>(
    own: ById<Value> | undefined,
    valueOf: (node: Model['nodes'][number]) => Value,
  ): typeof own =>
    model.nodes.length === 0
      ? own
      : { ...Object.fromEntries(model.nodes.map((node) => [node.id, valueOf(node)])), ...own };
  return {
    values: {
      ...values,
      positions: withNodes(values.positions, ({ at }) => at),
      displacements: withNodes(values.displacements, () => [0, 0, 0, 0, 0, 0]),
      stability: stabilityOf(verdict.stable),
      convergence,
    },
    blocks: [{ kind: 'figures', title: 'Formed shell', figures }, ...blocks, forming.monitor.curve()],
    state: { kind: 'formed', assembly, concentric, tolerance, last } satisfies FormedState,
  };
}

/**
 * Form finding of an actively bent grid shell (D'Amico, Kermani and Zhang, Engineering Structures, 2014).
 * A weightless, flat mat is held to a surface, cut at the edge of a region, anchored there and released.
 */
import { surfaceOf } from '../../../src-shared/geometry/surface.ts';
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { cutMat, type CutShell } from '../gridshell/cut.ts';
import { isInside } from '../gridshell/grow.ts';
import type { Net } from '../gridshell/net.ts';
import { requireRest, settle, toleranceFor, type Forming } from '../gridshell/settle.ts';
import { shellResults } from '../gridshell/shellResults.ts';
import { slide } from '../gridshell/slide.ts';
import { carriedNet, freshNet, type LaidMat } from '../gridshell/start.ts';
import { rigidityOf } from '../materials/rigidity.ts';
import { convergenceFigures, RelaxationMonitor } from '../solvers/monitor.ts';
import type { Assembly } from '../structure/assembly.ts';
import { checkStrains } from '../structure/strainCheck.ts';
import { poseOf } from '../structure/structure.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';

export interface FormedState {
  kind: 'formed';
  assembly: Assembly;
  tolerance: number;
  laid: LaidMat;
}

/** Beyond this opening, laths 50 mm wide at 1 m lie against each other over a fifth of their length. */
const WIDE_SCISSOR = (75 * Math.PI) / 180;

function slidNet(forming: Forming, warmStart: unknown): { net: Net; carried: boolean } {
  const last = warmStart as FormedState | undefined;
  const carried = last?.kind === 'formed' ? carriedNet(forming, last.laid) : undefined;
  try {
    if (carried) return { net: slide(forming, carried), carried: true };
  } catch (error) {
    // The last shape may be a poor start. Only a fresh net can show that the shell itself is at fault.
    if (!(error instanceof AnalysisFailure)) throw error;
  }
  return { net: slide(forming, freshNet(forming)), carried: false };
}

function warnOfEdges(
  { shell, surface }: Forming,
  net: Net,
  { freeEnds }: CutShell,
  warn: AnalysisContext['warn'],
): void {
  if (freeEnds > 0)
    warn(
      `The mat ends inside the region, and ${freeEnds} joints of its end are left free. Lengthen it to anchor them.`,
    );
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

export function formFinding(
  model: Model,
  analysis: AnalysisOf<'formFinding'>,
  context: AnalysisContext,
): Solution {
  const shell = byId(model.gridShells, analysis.gridShell);
  const rigidity = rigidityOf(model, shell, 'grid shell');
  const forming: Forming = {
    shell,
    parameters: model.parameters,
    surface: surfaceOf(shell, model.parameters),
    stiffness: { EA: rigidity.EA, EIy: rigidity.EIy(), EIz: rigidity.EIz(), GJ: rigidity.GJ() },
    damping: analysis.damping,
    tolerance: analysis.tolerance,
    monitor: new RelaxationMonitor(context.onProgress),
  };

  const { net, carried } = slidNet(forming, context.warmStart);
  const cut = cutMat(forming, net, rigidity.section);
  const { assembly } = cut;
  const { structure, rods } = assembly;
  const tolerance = toleranceFor(forming, assembly.nodeIds.length);
  const relaxed = settle(forming, structure, rods, { stage: 'Cut and released', span: [0.55, 1], tolerance });
  requireRest(relaxed, structure, 'released shell');
  assembly.reference = poseOf(structure);

  warnOfEdges(forming, net, cut, context.warn);
  checkStrains(assembly, context.warn);
  const { values, blocks, figures } = shellResults(forming, cut, tolerance);
  const wide = Object.entries(values.scissorAngles ?? {}).find(([, angle]) => Math.abs(angle) > WIDE_SCISSOR);
  if (wide)
    context.warn(`The laths cross at less than 15° at "${wide[0]}", so the cells there are nearly closed.`);

  const convergence = { iterations: forming.monitor.iterations, residual: relaxed.residual, tolerance };
  figures.push(
    ...convergenceFigures(convergence),
    ...(carried ? [{ label: 'Started from', value: 'the last shape' }] : []),
  );
  const { spacing, origin, originAt, angle, mat } = shell;
  const laid = { shell: { spacing, origin, originAt, angle, mat }, joints: net.joints() };
  return {
    values: {
      ...values,
      // The model's own nodes take no part, and stay where they are.
      positions: { ...Object.fromEntries(model.nodes.map(({ id, at }) => [id, at])), ...values.positions },
      displacements: {
        ...Object.fromEntries(model.nodes.map(({ id }) => [id, [0, 0, 0, 0, 0, 0]])),
        ...values.displacements,
      },
      convergence,
    },
    blocks: [{ kind: 'figures', title: 'Formed shell', figures }, ...blocks, forming.monitor.curve()],
    state: { kind: 'formed', assembly, tolerance, laid } satisfies FormedState,
  };
}

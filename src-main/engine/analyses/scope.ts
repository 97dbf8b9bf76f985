/** Sees that no analysis passes over a material that yields, or over the arm of an eccentric load. */
import { afterOf, loadsOf, type Analysis } from '../../../src-shared/model/analyses.ts';
import type { Material } from '../../../src-shared/model/frame.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import { factoredLoads, inRunningOrder, inputsOf } from '../../../src-shared/model/stages.ts';
import { isStudy } from '../../../src-shared/model/studies.ts';
import { isRecord } from '../../../src-shared/model/problems.ts';
import { isFibreBeam } from '../elements/fibre/build.ts';
import { AnalysisFailure, type AnalysisContext } from './context.ts';

const ON_THE_MOVING_SHAPE = [
  'nonlinear',
  'transient',
  'edgeBeam',
  'anchoring',
  'blocking',
  'bracing',
  'drying',
];

/** The ids of the materials that yield, among the inputs of an analysis. */
function yieldingIn(inputs: unknown): string[] {
  if (Array.isArray(inputs)) return inputs.flatMap(yieldingIn);
  return isRecord(inputs) && inputs.plasticity ? [String(inputs.id)] : [];
}

function checkYielding(model: Model, analysis: Analysis, warn: AnalysisContext['warn']): void {
  const plastic = new Map<string | undefined, Material>(
    model.materials.filter(({ plasticity }) => plasticity).map((material) => [material.id, material]),
  );
  if (plastic.size === 0 || analysis.type === 'sweep') return;
  const elastic = (id: string | undefined): void =>
    warn(
      `Material "${id}" can yield, but this analysis takes it as elastic. Nonlinear statics and time histories follow its yielding.`,
    );
  const refuse = (id: string | undefined, what: string, cure: string): never => {
    throw new AnalysisFailure(`Material "${id}" can yield, which ${what} cannot follow. ${cure}`);
  };
  if (isStudy(analysis) || analysis.type === 'formFinding' || analysis.type === 'gridSearch')
    return yieldingIn(inputsOf(model, analysis.id)).forEach(elastic);

  const before = inRunningOrder(model, [analysis.id]);
  const laths = before.flatMap((one) =>
    one.type === 'formFinding' ? byId(model.gridShells, one.gridShell) : [],
  );
  const added = before.flatMap((one) =>
    'material' in one && typeof one.material === 'string' ? { id: one.id, material: one.material } : [],
  );
  const [members, panels, solids, shells] = [
    model.members,
    model.panels,
    model.solids,
    [...laths, ...added],
  ].map((list: { id: string; material?: string }[]) => list.filter(({ material }) => plastic.has(material)));
  const used = new Set([members, panels, solids, shells].flat().map(({ material }) => material));
  if (used.size === 0) return;
  const [first] = used;
  if (analysis.type === 'transient' && analysis.geometry === 'linear')
    refuse(first, 'small motion', 'Use large motion.');
  const isLoaded = before.slice(0, -1).some(({ type }) => [...ON_THE_MOVING_SHAPE, 'linear'].includes(type));
  if (analysis.type === 'linear' && isLoaded)
    refuse(first, 'linear statics about a loaded state', 'Use nonlinear statics.');
  if (!ON_THE_MOVING_SHAPE.includes(analysis.type)) return used.forEach(elastic);

  const OTHER = 'Give it a material without "plasticity".';
  for (const member of model.members) {
    const material = plastic.get(member.material);
    if (material && member.kind === 'beam' && !isFibreBeam(member, material))
      refuse(material.id, `the element of "${member.id}"`, 'Make it a fibre beam.');
  }
  for (const { id, kind, material } of model.panels)
    if (kind !== 'plane' && plastic.has(material)) refuse(material, `the ${kind} "${id}"`, OTHER);
  for (const { id, material } of [...solids, ...shells]) refuse(material, `the elements of "${id}"`, OTHER);
}

/** A load above the axis lowers the stiffness, which the modes of a frame after linear statics leave out. */
function checkEccentricLoads(model: Model, analysis: Analysis): void {
  const after = afterOf(analysis);
  const earlier = after === undefined ? undefined : byId(model.analyses, after);
  if (analysis.type !== 'modal' || earlier?.type !== 'linear') return;
  for (const { load, loadCase } of loadsOf(earlier).flatMap((id) => factoredLoads(model, id))) {
    if (load.type === 'nodal' && load.offset)
      throw new AnalysisFailure(
        `Load case "${loadCase}" has an eccentric load, whose stiffness linear statics leaves out. Let the modes come after nonlinear statics.`,
      );
  }
}

/** @throws AnalysisFailure */
export function checkScope(model: Model, analysis: Analysis, { warn }: AnalysisContext): void {
  checkYielding(model, analysis, warn);
  checkEccentricLoads(model, analysis);
}

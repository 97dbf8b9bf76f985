/** Brings creep into a time history: for the rods, pinned bars and bar chains of each material that has it. */
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { eulerLoadOf } from '../analyses/bucklingLimits.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { BarChainGroup } from '../elements/barChain/group.ts';
import type { Bar } from '../frame/bar.ts';
import type { Frame } from '../frame/frame.ts';
import type { ElementGroup } from '../structure/groups.ts';
import type { Stage } from '../structure/stage.ts';
import { creepingBar } from './bars.ts';
import { relaxingBlocks } from './blocks.ts';
import { Fading, FadingStep, type Creeping } from './fading.ts';
import { CreepBuckling, type Strut } from './buckling.ts';
import {
  complianceAt,
  convertExactly,
  modulusAt,
  pronyOf,
  timesAround,
  withSprings,
  type Prony,
} from './prony.ts';
import { creepReport, type CreepingMaterial } from './report.ts';
import { creepingRod, ROD_FORCES } from './rods.ts';

/** A greater error of the steps, or of a conversion, gives a warning. */
const LOOSE = 0.01;
const LOOSE_CONVERSION = 0.02;
const CURE = 'or set "creep" of the analysis to false.';

/** A bar of the material under a constant load, taken through the run's own steps. */
class Specimen {
  error = 0;
  private strain = 1;
  private readonly fading: Fading;
  private readonly creep: Prony['creep'];

  constructor(step: FadingStep) {
    this.fading = new Fading(step, new Float64Array(step.terms.length));
    this.creep = convertExactly(step.terms, -1);
  }

  commit(time: number): void {
    this.strain += this.fading.commit(0, this.fading.trialFor(0, 1));
    this.error = Math.max(this.error, Math.abs(this.strain / complianceAt(this.creep, time) - 1));
  }
}

type InUse = CreepingMaterial & { step: FadingStep; specimen: Specimen };

function doubtsOf({ id, prony, specimen }: InUse): string[] {
  const exact = convertExactly(prony.creep, 1);
  const misfit = Math.max(
    ...timesAround(exact, 100).map((t) => Math.abs(modulusAt(prony.relaxation, t) / modulusAt(exact, t) - 1)),
  );
  const percent = (share: number): string => formatQuantity(share, 'percent');
  return [
    specimen.error > LOOSE &&
      `The steps miss the creep of "${id}" by up to ${percent(specimen.error)}. Shorten the step, or lower its growth.`,
    misfit > LOOSE_CONVERSION &&
      `The converted modulus of "${id}" is out by up to ${percent(misfit)}. Use the exact conversion.`,
  ].filter((doubt) => doubt !== false);
}

/** The stiffness of a pinned bar includes its end springs, which do not creep. */
function ownFlexibility({ isBeam, length, rigidity, endFlexibility }: Bar): number {
  return isBeam ? 1 : 1 / (1 + ((endFlexibility[0] + endFlexibility[6]) * rigidity.EA) / length);
}

function elementsOf(stage: Stage, part: number, step: FadingStep): Creeping[] {
  const { assembly, others } = stage;
  const { structure, shell, pinnedBars } = assembly;
  const { id, rods, pinnedBar } = assembly.parts[part];
  const memories = ((assembly.creep ??= [])[part] ??= []);
  let used = 0;
  const fading = (forces: number): Fading =>
    new Fading(step, (memories[used++] ??= new Float64Array(forces * step.terms.length)));
  if (pinnedBar !== undefined)
    return [creepingBar(structure, stage.pinnedBars, pinnedBars[pinnedBar], pinnedBar, fading(1))];
  const chain = others.find((group) => group instanceof BarChainGroup && group.chain.part === part);
  if (chain instanceof BarChainGroup) {
    const bars = chain.chain.bars.map((bar, k) => creepingBar(structure, chain.bars, bar, k, fading(1)));
    return [...bars, ...chain.springs.map((spring) => spring.creeping(structure, fading(2)))];
  }
  if (
    rods.length === 0 ||
    rods.some((rod) => !['cubic', 'rod'].includes(assembly.rods[rod].formulation ?? 'rod'))
  )
    throw new AnalysisFailure(
      `The element of "${id}" cannot creep. Make it a cubic, a grid shell rod or a chain of bars, ${CURE}`,
    );
  const own = rods.map((rod) => creepingRod(assembly, stage.rods, rod, fading(ROD_FORCES)));
  const blocks = shell?.blocks?.[part];
  return blocks ? [...own, relaxingBlocks(blocks, step, memories[0])] : own;
}

/** Changes the stage's elements, and gives the groups that step them. None where nothing creeps. */
export function creepGroups({ model, bars }: Frame, stage: Stage, linear: boolean): ElementGroup[] {
  for (const { id, material } of [...model.panels, ...model.solids])
    if (model.materials.some((one) => one.id === material && one.creep))
      throw new AnalysisFailure(`Panels and solids cannot creep. Give "${id}" another material, ${CURE}`);
  const materials = new Map<string, InUse>();
  const sprung: FadingStep[] = [];
  const struts: Strut[] = [];
  const elements = bars.flatMap((bar, part) => {
    const { id, E, creep } = bar.rigidity.material;
    if (!creep) return [];
    if (linear)
      throw new AnalysisFailure(`Small motion cannot follow the creep of "${id}". Use large motion, ${CURE}`);
    let material = materials.get(id);
    if (!material) {
      const prony = pronyOf(id, E, creep);
      const step = new FadingStep(prony.relaxation);
      materials.set(id, (material = { id, E, prony, step, specimen: new Specimen(step) }));
    }
    const { parts, structure } = stage.assembly;
    const { pinnedBar } = parts[part];
    if (pinnedBar !== undefined) {
      const thrust = (): number => -stage.pinnedBars.force(structure, pinnedBar) / eulerLoadOf(bar);
      struts.push({ id: bar.member.id, step: material.step, thrust });
    }
    const own = ownFlexibility(bar);
    if (own === 1) return elementsOf(stage, part, material.step);
    const step = new FadingStep(withSprings(material.step.terms, own));
    sprung.push(step);
    return elementsOf(stage, part, step);
  });
  if (materials.size === 0) return [];
  const all = [...materials.values()];
  const steps = [...all.map(({ step }) => step), ...sprung];
  const buckling = new CreepBuckling(steps, struts);
  let [now, lost] = [0, 0];
  const loss = (): number =>
    all.some(({ step }) => step.softening > 0) ? elements.reduce((sum, one) => sum + one.loss(), 0) : 0;
  const stepping: ElementGroup = {
    addActions() {},
    beginStep(time, length) {
      now = time;
      for (const step of steps) step.begin(time, length);
    },
    commit() {
      lost += loss();
      for (const element of elements) element.commit();
      for (const { specimen } of all) specimen.commit(now);
      for (const step of steps) step.begin(now, 0);
    },
    judge: (time, isStable) => buckling.judge(time, isStable),
    dissipated: () => lost,
    conclude: () => ({ ...creepReport(all), warnings: [...buckling.warnings(), ...all.flatMap(doubtsOf)] }),
  };
  // The elements' own energy is the elastic part alone. With this, it is all the work that was done on them.
  return [stepping, { addActions() {}, energy: () => lost + loss() }];
}

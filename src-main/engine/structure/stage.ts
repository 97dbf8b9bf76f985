/** An assembly whose loading goes from one to another, as the groups that a solver works on. */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import {
  addScaled,
  length,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { eccentricGroupsOf } from '../elements/eccentricLoads.ts';
import { jointSpringsOf } from '../elements/jointSprings.ts';
import { kindsIn } from '../elements/kinds.ts';
import { NodalLoadGroup } from '../elements/nodalLoads.ts';
import { PinnedBarGroup } from '../elements/pinnedBar.ts';
import { RodGroup } from '../elements/rod.ts';
import { RodLoadGroup } from '../elements/rodLoads.ts';
import { endSpringGroup, SupportSpringGroup } from '../elements/springs.ts';
import { yieldGroupsOf } from '../elements/yieldGroup.ts';
import { addScaled as addTimes } from '../linalg/vectors.ts';
import type { Assembly } from './assembly.ts';
import { scaledSink, type ElementGroup, type FreeStrains } from './groups.ts';
import { loadingBetween, translationOf, valuesBetween, type Loading } from './loading.ts';
import { chosenAxes, holdingAxes, moveStructure, partAlong } from './motion.ts';
import { cayleyOf, rotationBetween, turnFrame } from './rotation.ts';
import {
  noActions,
  poseOf,
  strikePose,
  type Actions,
  type MatrixSink,
  type Pose,
  type StiffnessBounds,
  type Structure,
} from './structure.ts';

/** The groups of one loading, at a share of their whole. */
export class LoadGroup implements ElementGroup {
  share = 1;
  readonly alongRods: RodLoadGroup;
  private readonly groups: ElementGroup[];
  private readonly whole: Actions;

  constructor(assembly: Assembly, loading: Loading) {
    this.alongRods = new RodLoadGroup(assembly, loading);
    this.groups = [
      new NodalLoadGroup(assembly, loading),
      this.alongRods,
      ...eccentricGroupsOf(assembly, loading),
      ...kindsIn(assembly).flatMap(({ kind, data }) => kind.loads(data, assembly, loading)),
    ];
    this.whole = noActions(assembly.structure);
  }

  get conservative(): boolean {
    return this.share === 0 || this.groups.every(({ conservative }) => conservative !== false);
  }

  addActions(structure: Structure, { forces, moments }: Actions): void {
    const { whole, share } = this;
    if (share === 0) return;
    whole.forces.fill(0);
    whole.moments.fill(0);
    for (const group of this.groups) group.addActions(structure, whole);
    addTimes(forces, share, whole.forces);
    addTimes(moments, share, whole.moments);
  }

  addTangent(structure: Structure, tangent: MatrixSink): void {
    if (this.share === 0 && !tangent.couplingsOnly) return;
    for (const group of this.groups) group.addTangent?.(structure, scaledSink(tangent, this.share));
  }

  addStiffnessBounds(structure: Structure, bounds: StiffnessBounds): void {
    for (const group of this.groups) group.addStiffnessBounds?.(structure, bounds);
  }
}

/** A state that a stage can go back to. */
export interface Snapshot {
  pose: Pose;
  factor: number;
}

export class Stage {
  readonly assembly: Assembly;
  readonly from: Loading;
  readonly to: Loading;
  readonly rods: RodGroup;
  readonly pinnedBars: PinnedBarGroup;
  readonly springs: SupportSpringGroup;
  /** The elements of the `ELEMENT_KINDS`. */
  readonly others: ElementGroup[];
  /** What comes off and what goes on. */
  readonly loads: readonly [LoadGroup, LoadGroup];
  /** All of the above. */
  readonly groups: ElementGroup[];
  /** The nodes whose supports move. */
  private readonly moving: number[];
  private present = 0;

  /** The assembly must be in its state under `from`. */
  constructor(assembly: Assembly, from: Loading, to: Loading = from) {
    const { structure, reference, parts } = assembly;
    [this.assembly, this.from, this.to] = [assembly, from, to];
    const loaded = [...parts.keys()].filter((k) => from.parts[k] || to.parts[k]);
    const strainsOf = (owns: (part: Assembly['parts'][number]) => number[]): FreeStrains[] =>
      loaded.flatMap((k) => {
        const [before, after] = [from, to].map((loading) => loading.parts[k]?.strains ?? [0, 0, 0, 0, 0, 0]);
        if (!before.some(Boolean) && !after.some(Boolean)) return [];
        return owns(parts[k]).map((element) => ({ element, from: before, to: after }));
      });
    this.rods = new RodGroup(
      structure,
      assembly.rods,
      strainsOf(({ rods }) => rods),
    );
    this.pinnedBars = new PinnedBarGroup(
      assembly.pinnedBars,
      strainsOf(({ pinnedBar }) => (pinnedBar === undefined ? [] : [pinnedBar])),
    );
    this.springs = new SupportSpringGroup(assembly.springs, reference, [from.imposed, to.imposed]);
    this.others = kindsIn(assembly).flatMap(({ kind, data }) => kind.elements(data, assembly, from, to));
    this.loads = [new LoadGroup(assembly, from), new LoadGroup(assembly, to)];
    const elements = [this.rods, this.pinnedBars, this.springs, endSpringGroup(assembly.endSprings)];
    this.groups = [
      ...elements,
      ...yieldGroupsOf(assembly, this.rods, this.pinnedBars),
      ...jointSpringsOf(assembly),
      ...this.others,
      ...this.loads,
    ];
    this.moving = (from === to ? [] : [...structure.fixed.keys()]).filter((node) =>
      [0, 1, 2, 3, 4, 5].some((k) => from.imposed[6 * node + k] !== to.imposed[6 * node + k]),
    );
    this.scaleLoads(0);
  }

  get factor(): number {
    return this.present;
  }

  get movesSupports(): boolean {
    return this.moving.length > 0;
  }

  loading(): Loading {
    return loadingBetween(this.from, this.to, this.present);
  }

  snapshot(): Snapshot {
    return { pose: poseOf(this.assembly.structure), factor: this.present };
  }

  restore({ pose, factor }: Snapshot): void {
    strikePose(this.assembly.structure, pose);
    this.scaleLoads(factor);
  }

  /** Scales the loads and moves the supports. Everything else stays where it is. */
  setFactor(factor: number): void {
    if (this.movesSupports && factor !== this.present) this.moveSupports(factor);
    this.scaleLoads(factor);
  }

  /** The same, leaving the supports too. */
  scaleLoads(factor: number): void {
    this.present = factor;
    [this.loads[0].share, this.loads[1].share] = [1 - factor, factor];
    for (const group of this.groups) group.setLoadFactor?.(factor);
  }

  private moveSupports(factor: number): void {
    const { assembly, from, to } = this;
    const { structure } = assembly;
    const [before, after] = [this.present, factor].map((at) => valuesBetween(from.imposed, to.imposed, at));
    const [motion, axesOf] = [noActions(structure), holdingAxes(structure)];
    for (const node of this.moving) {
      const [axes, fixed, own] = [axesOf(node), structure.fixed[node], structure.firstFrame[node]];
      const wanted = subtract(toGlobal(axes, after, 6 * node), translationOf(assembly, node));
      motion.forces.set(partAlong(wanted, chosenAxes(axes, fixed)), 3 * node);
      const total = toGlobal(axes, after, 6 * node + 3);
      const further = addScaled(total, toGlobal(axes, vectorAt(before, 2 * node + 1)), -1);
      const spin =
        fixed >> 3 === 0b111
          ? spinOnto(assembly, own, total)
          : partAlong(further, chosenAxes(axes, fixed >> 3));
      for (let frame = own; frame < structure.firstFrame[node + 1]; frame++)
        motion.moments.set(cayleyOf(spin), 3 * frame);
    }
    moveStructure(structure, motion, 1);
  }
}

/** The spin that takes a frame to its reference state turned by `total`, which may be longer than π. */
function spinOnto({ structure, reference }: Assembly, frame: number, total: Vector): Vector {
  const target = reference.frames.slice(9 * frame, 9 * frame + 9);
  const pieces = Math.ceil(length(total)) || 1;
  for (let piece = 0; piece < pieces; piece++) turnFrame(target, 0, ...cayleyOf(scale(total, 1 / pieces)));
  return rotationBetween(structure.frames.subarray(9 * frame), target, 0);
}

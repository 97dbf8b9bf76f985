/** One member as a chain of bars with a bending spring at each node. Its mass is lumped, and it has no torsion. */
import { dot, length } from '../../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import type { PinnedBar } from '../../structure/assembly.ts';
import type { ElementGroup } from '../../structure/groups.ts';
import type { Conclusion, Lumps } from '../../structure/inTime.ts';
import {
  frameOf,
  type Actions,
  type End,
  type MatrixSink,
  type Pose,
  type Structure,
} from '../../structure/structure.ts';
import { PinnedBarGroup } from '../pinnedBar.ts';
import { SectionInertia } from '../sectionInertia.ts';
import { BendingSpring, type Bend } from './spring.ts';

export interface BarChain {
  id: string;
  part: number;
  /** From the start to the end. Only those two have rotations. */
  ends: End[];
  bars: PinnedBar[];
  /** One for each of `ends`. */
  bends: Bend[];
  EI: number;
  /** Of one bar, or else why there is none. */
  mass: number | string;
}

/** Beyond this angle at a node, the error of the shape can pass 1 %. */
const SHARP = 0.35;
/** Of the greatest bending moment: more torque than this is missed. */
const TWISTED = 0.02;
const LARGE_STRAIN = 0.02;

export class BarChainGroup implements ElementGroup {
  readonly chain: BarChain;
  readonly bars: PinnedBarGroup;
  readonly springs: BendingSpring[];

  /** `from` and `to` are its free strains at the load factors 0 and 1. */
  constructor(chain: BarChain, from: readonly number[] = [0], to: readonly number[] = [0]) {
    this.chain = chain;
    this.bars = new PinnedBarGroup(
      chain.bars,
      chain.bars.map((_, element) => ({ element, from, to })),
    );
    this.springs = chain.bends.map((bend) => new BendingSpring(bend));
  }

  setLoadFactor(factor: number): void {
    this.bars.setLoadFactor(factor);
  }

  addActions(structure: Structure, actions: Actions): void {
    this.bars.addActions(structure, actions);
    for (const spring of this.springs) spring.addActions(structure, actions);
  }

  addTangent(structure: Structure, sink: MatrixSink): void {
    this.bars.addTangent(structure, sink);
    for (const spring of this.springs) spring.addTangent(structure, sink);
  }

  addStressTangent(structure: Structure, stressed: Pose, sink: MatrixSink): void {
    this.bars.addStressTangent(structure, stressed, sink);
  }

  energy(structure: Structure): number {
    return this.springs.reduce((sum, spring) => sum + spring.energy(structure), this.bars.energy(structure));
  }

  addMass(structure: Structure, sink: MatrixSink): void {
    this.eachLump((end, mass, turning) => {
      sink.addMoves([end.node], [mass, 0, 0, 0, mass, 0, 0, 0, mass]);
      if (turning > 0)
        new SectionInertia([end], [1], 0, [turning, turning, turning]).addMass(structure, sink);
    });
  }

  addInertia(structure: Structure, _: Actions, accelerations: Actions, { forces, moments }: Actions): void {
    this.eachLump((end, mass, turning) => {
      const [node, frame] = [3 * end.node, 3 * frameOf(structure, end)];
      for (let k = 0; k < 3; k++) {
        forces[node + k] -= mass * accelerations.forces[node + k];
        moments[frame + k] -= turning * accelerations.moments[frame + k];
      }
    });
  }

  addLumpedMass(structure: Structure, { nodes, frames }: Lumps): void {
    this.eachLump((end, mass, turning) => {
      nodes[end.node] += mass;
      for (let k = 0; k < 3; k++) frames[3 * frameOf(structure, end) + k] += turning;
    });
  }

  conclude(structure: Structure): Conclusion {
    return { warnings: this.doubts(structure) };
  }

  doubts(structure: Structure): string[] {
    const { id, bars } = this.chain;
    const states = this.springs.map((spring) => spring.state(structure));
    let [torque, twisted] = [0, 0];
    for (const { moment, arms } of states) {
      torque += dot(moment, arms[1].direction) - dot(moment, arms[0].direction);
      twisted = Math.max(twisted, Math.abs(torque));
    }
    const greatest = Math.max(
      ...states.map(({ moment, psi }, k) =>
        Math.max(length(moment), this.chain.bends[k].stiffness * length(psi)),
      ),
    );
    return [
      states.some(({ angle }) => angle > SHARP) &&
        `"${id}" bends too sharply at a node of its chain. Give it more divisions.`,
      twisted > TWISTED * greatest &&
        `"${id}" has crept in one plane and is now bent in another. That twists it, and a chain of bars has no torsion. Make it a cubic element.`,
      bars.some(({ EA }, k) => Math.abs(this.bars.force(structure, k)) > LARGE_STRAIN * EA) &&
        `"${id}" has an axial strain above ${100 * LARGE_STRAIN} %. Check the loads and their units.`,
    ].filter((doubt) => doubt !== false);
  }

  /** An end's frame turns with half a bar about that end, so that explicit steps can follow it. */
  private eachLump(use: (end: End, mass: number, turning: number) => void): void {
    const { ends, bars, mass } = this.chain;
    if (typeof mass === 'string') throw new AnalysisFailure(mass);
    ends.forEach((end, k) => {
      if (k > 0 && k < bars.length) use(end, mass, 0);
      else use(end, mass / 2, (mass * bars[0].length ** 2) / 24);
    });
  }
}

/** Solves a lattice through its rings, and recovers forces and reactions from its real members. */
import { add } from '../../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { addToNodes, springMatrix, stretchOf } from '../../frame/assembly.ts';
import { createBar } from '../../frame/bar.ts';
import type { Frame } from '../../frame/frame.ts';
import type { Loading } from '../../frame/loading.ts';
import { equilibriumOf, type StaticState } from '../../frame/statics.ts';
import { primaryState, solvedDiagram } from '../../frame/primary.ts';
import { addScaled } from '../../linalg/vectors.ts';
import { stepped } from './cell.ts';
import type { Actions } from './expand.ts';
import type { Layout } from './layout.ts';
import { independentSets, looseLattice, Ring, type RingAnswer } from './ring.ts';

export type Answer = Omit<RingAnswer, 'adrift'>;

/** The loads on the nodes, with the forces that would hold the ends of loaded members still. */
export function nodalLoads(frame: Frame, loading: Loading): Float64Array {
  const loads = loading.nodal.slice();
  for (const bar of frame.bars) {
    const { fromNodes, stretches } = primaryState(bar, loading.members.get(bar));
    addToNodes(bar, fromNodes, -1, loads);
    bar.springs.forEach(({ stretch, stiffness }, k) =>
      addToNodes(bar, stretch, stiffness * (stretches[k] ?? 0), loads),
    );
  }
  return loads;
}

/** The loads less what the members take. */
function unbalanced({ bars }: Frame, loads: Float64Array, motion: Float64Array): Float64Array {
  const left = loads.slice();
  for (const bar of bars)
    for (const spring of bar.springs)
      addToNodes(bar, spring.stretch, -spring.stiffness * stretchOf(bar, spring, motion), left);
  return left;
}

/** The greatest of six values a node, with rotations taken over a member's length. */
export const sizeOf = ({ typicalLength }: Frame, motion: Float64Array): number =>
  motion.reduce((most, value, at) => Math.max(most, Math.abs(value) * (at % 6 < 3 ? 1 : typicalLength)), 0);

export class LatticeSolver {
  private readonly layout: Layout;
  private readonly frame: Frame;
  private readonly held: Float64Array;
  private readonly sets: { dofs: number[]; ring(): Ring }[];

  /** The nodes of `frame` are the sites, in their order. */
  constructor(layout: Layout, frame: Frame, held: Float64Array, onProgress: (fraction: number) => void) {
    [this.layout, this.frame, this.held] = [layout, frame, held];
    const { nodes, links, steps } = layout.cell;
    const matrices = links.map(({ from, to, shift, member }) => {
      const ends = Float64Array.of(...nodes[from].at, ...add(nodes[to].at, stepped(steps, [0, 0, 0], shift)));
      return springMatrix(createBar(frame.model, member, [0, 1], ends), ({ stiffness }) => stiffness);
    });
    this.sets = independentSets(layout, matrices, held).map((dofs) => {
      let ring: Ring | undefined;
      return { dofs, ring: () => (ring ??= new Ring(layout, matrices, dofs, held, onProgress)) };
    });
  }

  /** Under these loads, with the supports at their displacements. */
  solve(loads: Float64Array): Answer {
    return this.answer({ loads, held: this.held }, true);
  }

  /** The motion of the sites under a unit force on one, in the lattice and on the bare ring. */
  influence(at: number): { supported: Float64Array; bare: Float64Array | undefined } {
    const loads = this.held.map((_, n) => Number(n === at));
    const supported = this.answer({ loads, held: this.held.map((value) => 0 * value) }, false).motion;
    return {
      supported,
      bare: this.sets
        .find(({ dofs }) => this.belongs(at, dofs))
        ?.ring()
        .greensFunction(at),
    };
  }

  private belongs(at: number, dofs: readonly number[]): boolean {
    return dofs.includes(6 * this.layout.sites[Math.floor(at / 6)].node + (at % 6));
  }

  /** Long lattices are soft in their first harmonics, and so are solved again for what is left out of balance. */
  private answer({ loads, held }: Actions, exact: boolean): Answer {
    const whole: Answer = { motion: held.map((value) => value || 0), edgeLoads: new Map(), mean: [0, 0, 0] };
    for (const set of this.sets) {
      if (!loads.some((load, at) => (load || held[at]) && this.belongs(at, set.dofs))) continue;
      const ring = set.ring();
      const { motion, edgeLoads, mean, adrift } = ring.solve({ loads, held });
      if (exact && adrift)
        throw new AnalysisFailure(
          'The lattice is a mechanism: nothing holds it against its loads. Add a support, or balance them.',
        );
      if (exact && (ring.edge.length < 600 || ring.green.softest < 1e-6)) {
        const correction = ring.solve({
          loads: unbalanced(this.frame, loads, motion),
          held: held.map((value) => 0 * value),
        }).motion;
        if (!(sizeOf(this.frame, correction) <= 1e-3 * sizeOf(this.frame, motion))) throw looseLattice();
        addScaled(motion, 1, correction);
      }
      motion.forEach((value, at) => this.belongs(at, set.dofs) && (whole.motion[at] = value));
      for (const [at, load] of edgeLoads) whole.edgeLoads.set(at, load);
      mean.forEach((value, k) => (whole.mean[k] += value));
    }
    return whole;
  }
}

/** The frame solver's state, with the motion of the lattice in place of its own, and all that follows from that. */
export function stateAt(
  frame: Frame,
  reference: StaticState,
  motion: Float64Array,
  held: Float64Array,
): StaticState {
  const { loading, scale } = reference;
  const forces = new Float64Array(frame.springs.length);
  const diagrams = frame.bars.map((bar) => {
    const primary = primaryState(bar, loading.members.get(bar));
    bar.springs.forEach((spring, k) => {
      forces[bar.firstSpring + k] =
        spring.stiffness * (stretchOf(bar, spring, motion) - (primary.stretches[k] ?? 0));
    });
    return solvedDiagram(bar, primary, forces, motion, false);
  });
  const reactions = unbalanced(frame, nodalLoads(frame, loading), motion).map((force, at) =>
    Number.isNaN(held[at]) ? 0 : 0 - force,
  );
  return {
    ...reference,
    displacements: motion,
    reactions,
    diagrams,
    equilibrium: equilibriumOf(frame, loading, reactions, scale),
  };
}

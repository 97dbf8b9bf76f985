/** A straight bar between pins, linear elastic in engineering strain, for motion of any size. */
import { distance, subtract, unit, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { ElementGroup } from '../structure/groups.ts';
import { addNodeBound, type Actions, type StiffnessBounds, type Structure } from '../structure/structure.ts';

export interface PinnedBar {
  nodes: readonly [number, number];
  /** The length at which its force is `pretension`. */
  length: number;
  EA: number;
  pretension: number;
  kind: 'truss' | 'cable' | 'strut';
}

function forceAt({ length, EA, pretension, kind }: PinnedBar, stretched: number): number {
  const N = pretension + (EA * (stretched - length)) / length;
  return kind === 'cable' ? Math.max(N, 0) : kind === 'strut' ? Math.min(N, 0) : N;
}

export function axialForce({ positions }: Structure, bar: PinnedBar): number {
  return forceAt(bar, distance(vectorAt(positions, bar.nodes[0]), vectorAt(positions, bar.nodes[1])));
}

export class PinnedBarGroup implements ElementGroup {
  private readonly bars: readonly PinnedBar[];

  constructor(bars: readonly PinnedBar[]) {
    this.bars = bars;
  }

  addActions({ positions }: Structure, { forces }: Actions): void {
    for (const bar of this.bars) {
      const start = 3 * bar.nodes[0];
      const end = 3 * bar.nodes[1];
      let squared = 0;
      for (let k = 0; k < 3; k++) squared += (positions[end + k] - positions[start + k]) ** 2;
      const length = Math.sqrt(squared);
      const pull = forceAt(bar, length) / length;
      for (let k = 0; k < 3; k++) {
        const force = pull * (positions[end + k] - positions[start + k]);
        forces[start + k] += force;
        forces[end + k] -= force;
      }
    }
  }

  addStiffnessBounds(structure: Structure, bounds: StiffnessBounds): void {
    for (const bar of this.bars) {
      const [start, end] = bar.nodes.map((node) => vectorAt(structure.positions, node));
      const along = (2 * bar.EA) / bar.length;
      const around = (4 * Math.abs(axialForce(structure, bar))) / distance(start, end) + 0.05 * along;
      for (const node of bar.nodes) addNodeBound(bounds, node, along, around, ...unit(subtract(end, start)));
    }
  }
}

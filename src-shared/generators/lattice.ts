/** Gathers the items of a generator from points, and gives each place one node. */
import { LIMITS } from '../limits.ts';
import { addScaled, between, type Vector } from '../geometry/vector.ts';
import { choice } from '../model/fields.ts';
import { SUPPORTS } from '../modelling/assign.ts';
import { tidyPoint, type Written } from '../modelling/part.ts';
import type { Items } from './generator.ts';

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export const feet = choice('Feet', { pinned: 'Pinned', fixed: 'Fixed' });

export class Lattice {
  readonly items = { nodes: [], members: [], supports: [] } as Required<
    Pick<Items, 'nodes' | 'members' | 'supports'>
  >;
  readonly #ids = new Map<string, string>();
  readonly #kind: Pick<Written<'members'>, 'kind'>;

  constructor(kind?: 'truss') {
    this.#kind = kind ? { kind } : {};
  }

  node(point: Vector): string {
    const at = tidyPoint(point);
    const key = String(at.map((x) => Math.round(1e7 * x)));
    if (!this.#ids.has(key)) {
      this.#ids.set(key, String(this.#ids.size + 1));
      this.items.nodes.push({ id: String(this.#ids.size), at });
    }
    return this.#ids.get(key) as string;
  }

  /** Members from each point to the next. Points that coincide get none. */
  chain(points: readonly Vector[], more: Partial<Written<'members'>> = {}): void {
    const { members } = this.items;
    const ids = points.map((point) => this.node(point));
    for (let i = 1; i < ids.length; i++) {
      if (ids[i - 1] !== ids[i])
        members.push({ id: `m${members.length + 1}`, nodes: [ids[i - 1], ids[i]], ...this.#kind, ...more });
    }
    if (members.length > LIMITS.generatedMembers)
      throw new Error(`That would be more than ${LIMITS.generatedMembers.toLocaleString('en')} members.`);
  }

  support(point: Vector, kind: keyof typeof SUPPORTS): void {
    this.items.supports.push({ node: this.node(point), fixed: SUPPORTS[kind] });
  }
}

/** A circle's arc in X and Z from the origin to `span`, at equal steps of `along` from 0 to 1. */
export function onArc(span: number, rise: number, along: number): { at: Vector; normal: Vector } {
  const radius = (span ** 2 / 4 + rise ** 2) / (2 * rise);
  const angle = (2 * along - 1) * 2 * Math.atan((2 * rise) / span);
  const normal: Vector = [Math.sin(angle), 0, Math.cos(angle)];
  return { at: addScaled([span / 2, 0, rise - radius], normal, radius), normal };
}

/** The point of a quadrilateral at the fractions `s` from its first corner to its second, and `t` across. */
export const withinCorners = ([a, b, c, d]: Vector[], s: number, t: number): Vector =>
  between(between(a, b, s), between(d, c, s), t);

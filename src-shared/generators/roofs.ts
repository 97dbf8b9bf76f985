/** Lattices in space. Beams on a curved surface have their depth normal to it. */
import { add, unit, type Vector } from '../geometry/vector.ts';
import { choice, count, field, group, positive } from '../model/fields.ts';
import { tidyPoint } from '../modelling/part.ts';
import { generator } from './generator.ts';
import { Lattice, onArc, range } from './lattice.ts';

interface OnSurface {
  at: Vector;
  normal: Vector;
}

const join = (lattice: Lattice, a: OnSurface, b: OnSurface): void =>
  lattice.chain([a.at, b.at], { up: tidyPoint(unit(add(a.normal, b.normal))) });

export const dome = generator(
  group('Lattice dome', {
    pattern: choice('Pattern', {
      kiewitt: 'Kiewitt',
      schwedler: 'Schwedler',
      ribbed: 'Ribs and rings',
    }).default('kiewitt'),
    span: positive('Diameter', 'length').default(24),
    rise: positive('Rise', 'length').default(6),
    ribs: field(count('Ribs', 200).min(3), { label: 'Ribs', quantity: 'count' }).default(8),
    rings: count('Rings', 100).default(5),
  }),
  ({ pattern, span, rise, ribs, rings }) => {
    const lattice = new Lattice();
    const nodesIn = (ring: number): number => (pattern === 'kiewitt' ? Math.max(1, ring * ribs) : ribs);
    const place = (ring: number, i: number): OnSurface => {
      const { at, normal } = onArc(span, rise, 0.5 + ring / (2 * rings));
      const angle = (2 * Math.PI * (i % nodesIn(ring))) / nodesIn(ring);
      const spun = (radius: number, z: number): Vector => [
        radius * Math.cos(angle),
        radius * Math.sin(angle),
        z,
      ];
      return { at: spun(at[0] - span / 2, at[2]), normal: spun(normal[0], normal[2]) };
    };
    for (let ring = 1; ring <= rings; ring++) {
      for (const i of range(nodesIn(ring))) {
        // In a Kiewitt dome, each sector of a ring has one node more than that of the ring inside it.
        const inner = pattern === 'kiewitt' ? i - Math.floor(i / ring) : i;
        const braced = pattern === 'kiewitt' ? i % ring > 0 : pattern === 'schwedler' && ring > 1;
        join(lattice, place(ring - 1, inner), place(ring, i));
        if (braced) join(lattice, place(ring - 1, inner - 1 + nodesIn(ring - 1)), place(ring, i));
        join(lattice, place(ring, i), place(ring, i + 1));
        if (ring === rings) lattice.support(place(ring, i).at, 'pinned');
      }
    }
    return lattice.items;
  },
);

export const vault = generator(
  group('Barrel vault', {
    pattern: choice('Pattern', {
      braced: 'Ribs, purlins and braces',
      ribbed: 'Ribs and purlins',
      lamella: 'Lamella',
    }).default('braced'),
    span: positive('Span', 'length').default(12),
    rise: positive('Rise', 'length').default(4),
    length: positive('Length', 'length').default(20),
    half: count('Panels in each half', 100, 'From a foot to the crown.').default(4),
    bays: count('Bays', 200).default(8),
  }),
  ({ pattern, span, rise, length, half, bays }) => {
    const lattice = new Lattice();
    const across = 2 * half;
    const place = (i: number, j: number): OnSurface => {
      const { at, normal } = onArc(span, rise, i / across);
      return { at: [at[0], (j * length) / bays, at[2]], normal };
    };
    for (const j of range(bays + 1)) {
      for (const i of range(across + 1)) {
        const here = place(i, j);
        if (i === 0 || i === across) lattice.support(here.at, 'pinned');
        if (i < across && (pattern !== 'lamella' || j === 0 || j === bays))
          join(lattice, here, place(i + 1, j));
        if (j === bays) continue;
        if (pattern === 'lamella') {
          // Diamonds, whose side corners lie halfway between the rows of their tips.
          for (const side of i % 2 === 0 ? [i - 1, i + 1].filter((k) => k > 0 && k < across) : []) {
            join(lattice, here, place(side, j + 0.5));
            join(lattice, place(side, j + 0.5), place(i, j + 1));
          }
          continue;
        }
        join(lattice, here, place(i, j + 1));
        if (pattern === 'braced' && i < across)
          join(lattice, place(i + ((i + j) % 2), j), place(i + 1 - ((i + j) % 2), j + 1));
      }
    }
    return lattice.items;
  },
);

export const spaceGrid = generator(
  group('Double-layer space grid', {
    baysX: count('Bays along X', 200).default(8),
    baysY: count('Bays along Y', 200).default(6),
    module: positive('Module', 'length').default(2.5),
    depth: positive('Depth', 'length').default(1.5),
    supports: choice('Supports', { edges: 'All round', corners: 'At the corners' }).default('edges'),
  }),
  ({ baysX, baysY, module, depth, supports }) => {
    const grid = new Lattice('truss');
    const top = (i: number, j: number): Vector => [i * module, j * module, depth];
    const bottom = (i: number, j: number): Vector => [(i + 0.5) * module, (j + 0.5) * module, 0];
    for (const [layer, more] of [
      [top, 1],
      [bottom, 0],
    ] as const) {
      for (const j of range(baysY + more)) grid.chain(range(baysX + more).map((i) => layer(i, j)));
      for (const i of range(baysX + more)) grid.chain(range(baysY + more).map((j) => layer(i, j)));
    }
    for (const j of range(baysY + 1)) {
      for (const i of range(baysX + 1)) {
        const edges = Number(i % baysX === 0) + Number(j % baysY === 0);
        if (edges >= (supports === 'edges' ? 1 : 2)) grid.support(top(i, j), 'pinned');
        if (i === baysX || j === baysY) continue;
        for (const k of range(4)) grid.chain([bottom(i, j), top(i + (k % 2), j + (k >> 1))]);
      }
    }
    return grid.items;
  },
);

/** Patches of membrane or shell, and blocks of bricks. */
import { add, type Vector } from '../geometry/vector.ts';
import { choice, count, field, group, nonNegative, positive, triple, vector } from '../model/fields.ts';
import { tidyPoint } from '../modelling/part.ts';
import { generator, type Items } from './generator.ts';
import { range, withinCorners } from './lattice.ts';

/** Takes the unit square into its inscribed circle. */
function rounded(s: number, t: number): [number, number] {
  const [u, v] = [2 * s - 1, 2 * t - 1];
  return [(1 + u * Math.sqrt(1 - (v * v) / 2)) / 2, (1 + v * Math.sqrt(1 - (u * u) / 2)) / 2];
}

/** The places in a grid of m by n cells that lie on its edge, in order round it. */
const rimOf = (m: number, n: number): number[][] => [
  ...range(m).map((i) => [i, 0]),
  ...range(n).map((j) => [m, j]),
  ...range(m).map((i) => [m - i, n]),
  ...range(n).map((j) => [0, n - j]),
];

export const patch = generator(
  group('Membrane or shell patch', {
    kind: choice('Kind', {
      membrane: 'Membrane of quadrilaterals',
      triangles: 'Membrane of triangles',
      cushion: 'Cushion of two membranes',
      shell: 'Shell',
    }).default('membrane'),
    corner1: vector('Corner 1', 'length', 'The corners run anticlockwise as seen from the top.').default([
      0, 0, 0,
    ]),
    corner2: vector('Corner 2', 'length').default([3, 0, 0]),
    corner3: vector('Corner 3', 'length').default([3, 2, 0]),
    corner4: vector('Corner 4', 'length').default([0, 2, 0]),
    outline: choice('Outline', { straight: 'Through the corners', round: 'Round, within them' }).default(
      'straight',
    ),
    along: count('Divisions 1–2', 200).default(12),
    across: count('Divisions 2–3', 200).default(8),
    thickness: positive('Thickness', 'sectionLength').default(0.001),
    prestress: nonNegative('Prestress', 'lineLoad', 'Of a membrane.').default(0),
    edge: choice('Edge', { pinned: 'Pinned', clamped: 'Clamped', ribs: 'Members', free: 'Free' }).default(
      'pinned',
    ),
  }).refine(({ kind, prestress }) => kind !== 'shell' || prestress === 0, {
    path: ['prestress'],
    error: 'Only a membrane takes a prestress.',
  }),
  ({ kind, corner1, corner2, corner3, corner4, outline, along, across, thickness, prestress, edge }) => {
    const nodes = new Map<string, Vector>();
    const nodeAt = (layer: number, i: number, j: number): string => {
      const inner = i % along !== 0 && j % across !== 0;
      const id = String(1 + i + (along + 1) * (j + (inner ? layer * (across + 1) : 0)));
      const [s, t] = outline === 'round' ? rounded(i / along, j / across) : [i / along, j / across];
      nodes.set(id, withinCorners([corner1, corner2, corner3, corner4], s, t));
      return id;
    };
    const elementsOf = (layer: number): string[][] =>
      range(along * across).flatMap((cell) => {
        const [i, j] = [cell % along, Math.floor(cell / along)];
        const [a, b, c, d] = rimOf(1, 1).map(([di, dj]) => nodeAt(layer, i + di, j + dj));
        if (kind !== 'triangles') return [[a, b, c, d]];
        // Diagonals point to the middle, so that no triangle has all its nodes on the edge.
        return 2 * i < along === 2 * j < across
          ? [
              [a, b, c],
              [a, c, d],
            ]
          : [
              [a, b, d],
              [b, c, d],
            ];
      });
    const panels = (kind === 'cushion' ? ['upper', 'lower'] : ['patch']).map((id, layer) => ({
      id,
      ...(kind === 'shell' ? { kind } : { kind: 'membrane' as const, ...(prestress > 0 && { prestress }) }),
      thickness,
      elements: elementsOf(layer),
    }));
    const rim = rimOf(along, across).map(([i, j]) => nodeAt(0, i, j));
    const items: Items = {
      nodes: [...nodes]
        .sort(([a], [b]) => Number(a) - Number(b))
        .map(([id, at]) => ({ id, at: tidyPoint(at) })),
      panels,
    };
    if (edge === 'ribs')
      items.members = rim.map((node, k) => ({ id: `m${k + 1}`, nodes: [node, rim[(k + 1) % rim.length]] }));
    else if (edge !== 'free')
      items.supports = rim.map((node) => ({
        node,
        fixed: edge === 'pinned' ? ['ux', 'uy', 'uz'] : ['ux', 'uy', 'uz', 'rx', 'ry', 'rz'],
      }));
    return items;
  },
);

export const block = generator(
  group('Solid block', {
    corner: vector('Corner', 'length', 'Its least X, Y and Z.').default([0, 0, 0]),
    size: field(
      triple.refine((sides) => sides.every((side) => side > 0), 'Each side must be greater than 0.'),
      { label: 'Size', quantity: 'length' },
    ).default([0.3, 0.2, 0.1]),
    alongX: count('Divisions in X', 50).default(6),
    alongY: count('Divisions in Y', 50).default(4),
    alongZ: count('Divisions in Z', 50).default(3),
    base: choice('Base', { fixed: 'Fixed', free: 'Free' }).default('fixed'),
  }),
  ({ corner, size, alongX, alongY, alongZ, base }) => {
    const grid = (x: number, y: number, z: number): Vector[] =>
      range(x * y * z).map((n) => [n % x, Math.floor(n / x) % y, Math.floor(n / (x * y))]);
    const idOf = ([i, j, k]: Vector): string => String(1 + i + (alongX + 1) * (j + (alongY + 1) * k));
    const nodes = grid(alongX + 1, alongY + 1, alongZ + 1).map(([i, j, k]) => ({
      id: idOf([i, j, k]),
      at: tidyPoint(add(corner, [(size[0] * i) / alongX, (size[1] * j) / alongY, (size[2] * k) / alongZ])),
    }));
    const elements = grid(alongX, alongY, alongZ).map((cell) =>
      [0, 1].flatMap((k) => rimOf(1, 1).map(([i, j]) => idOf(add(cell, [i, j, k])))),
    );
    const held = base === 'fixed' ? grid(alongX + 1, alongY + 1, 1) : [];
    return {
      nodes,
      solids: [{ id: 'block', elements }],
      supports: held.map((place) => ({ node: idOf(place), fixed: ['ux', 'uy', 'uz'] })),
    };
  },
);

/** A region of plane or fluid triangles in the XZ plane. */
import type { z } from 'zod';
import { choice, count, group, positive, vector } from '../model/fields.ts';
import { tidyPoint, type Written } from '../modelling/part.ts';
import { generator, type Items } from './generator.ts';
import { range, withinCorners } from './lattice.ts';

const side = (
  label: string,
  preset: 'free' | 'fixed',
): z.ZodType<'free' | 'fixed' | 'ux' | 'uz' | 'members'> =>
  choice(label, {
    free: 'Free',
    fixed: 'Fixed',
    ux: 'Held along X',
    uz: 'Held along Z',
    members: 'Members',
  }).default(preset);

export const planeRegion = generator(
  group('Plane solid or fluid', {
    kind: choice('Kind', {
      planeStress: 'Plane stress',
      planeStrain: 'Plane strain',
      fluid: 'Fluid',
    }).default('planeStress'),
    corner1: vector('Corner 1', 'length', 'In order round it, in the XZ plane of a plane frame.').default([
      0, 0, 0,
    ]),
    corner2: vector('Corner 2', 'length').default([2, 0, 0]),
    corner3: vector('Corner 3', 'length').default([2, 0, 1]),
    corner4: vector('Corner 4', 'length').default([0, 0, 1]),
    along: count('Divisions 1–2', 200).default(8),
    across: count('Divisions 2–3', 200).default(4),
    thickness: positive('Thickness', 'sectionLength').default(0.1),
    side1: side('Side 1–2', 'fixed'),
    side2: side('Side 2–3', 'free'),
    side3: side('Side 3–4', 'free'),
    side4: side('Side 4–1', 'free'),
  }),
  ({ kind, corner1, corner2, corner3, corner4, along, across, thickness, side1, side2, side3, side4 }) => {
    const idOf = (i: number, j: number): string => String(1 + i + (along + 1) * j);
    const nodeAt = (id: string, i: number, j: number): Written<'nodes'> => ({
      id,
      at: tidyPoint(withinCorners([corner1, corner2, corner3, corner4], i / along, j / across)),
    });
    const nodes = range(across + 1).flatMap((j) => range(along + 1).map((i) => nodeAt(idOf(i, j), i, j)));
    // Four triangles to a cell can flow without a change of area. Two would lock.
    const elements = range(along * across).flatMap((cell) => {
      const [i, j] = [cell % along, Math.floor(cell / along)];
      const middle = String(nodes.length + 1);
      nodes.push(nodeAt(middle, i + 0.5, j + 0.5));
      const round = [idOf(i, j), idOf(i + 1, j), idOf(i + 1, j + 1), idOf(i, j + 1)];
      return round.map((node, k) => [node, round[(k + 1) % 4], middle]);
    });
    const sides = [
      [side1, range(along + 1).map((i) => idOf(i, 0))],
      [side2, range(across + 1).map((j) => idOf(along, j))],
      [side3, range(along + 1).map((i) => idOf(i, across))],
      [side4, range(across + 1).map((j) => idOf(0, j))],
    ] as const;
    const held = new Map<string, ('ux' | 'uz')[]>();
    for (const dof of ['ux', 'uz'] as const)
      for (const node of new Set(sides.flatMap(([how, ids]) => (how === dof || how === 'fixed' ? ids : []))))
        held.set(node, [...(held.get(node) ?? []), dof]);
    const edges = sides.flatMap(([how, ids]) =>
      how === 'members' ? ids.slice(1).map((id, k): [string, string] => [ids[k], id]) : [],
    );
    const made =
      kind === 'fluid' ? { kind } : { kind: 'plane' as const, planeStrain: kind === 'planeStrain' };
    return {
      nodes,
      panels: [{ id: 'region', ...made, thickness, elements }],
      members: edges.map((ends, k) => ({ id: `m${k + 1}`, nodes: ends })),
      supports: [...held].map(([node, fixed]) => ({ node, fixed })),
    } satisfies Items;
  },
);

import { z } from 'zod';
import {
  choice,
  count,
  direction,
  dof,
  DOFS,
  dofs,
  field,
  group,
  id,
  method,
  number,
  perDof,
  positive,
  reference,
  vector,
} from '../fields.ts';

const place = (label: string, help: string): z.ZodOptional<z.ZodNumber> =>
  field(z.number().int().min(0), { label, quantity: 'count', help }).optional();

/** Each key that is given narrows the choice. */
const nodes = {
  at: choice('At', {
    all: 'Any node',
    middle: 'The middle',
    edges: 'All edges',
    start: 'The start',
    end: 'The end',
    firstSide: 'The first side',
    lastSide: 'The last side',
  }).optional(),
  station: place('Station', 'Counted along the lattice, from 0.'),
  row: place('Row', 'Counted across it, from 0.'),
  cellNode: count('Node of the cell', 100, 'The number after the point in the ids of the nodes.').optional(),
};

const closure = (
  label: string,
): z.ZodDefault<z.ZodEnum<{ open: 'open'; merged: 'merged'; periodic: 'periodic' }>> =>
  choice(
    label,
    { open: 'Free, loaded or held', merged: 'Held alike, and merged', periodic: 'Periodic' },
    'Merging is a shorter way to the same answer. A periodic lattice goes on for ever, with its loads and supports.',
  ).default('open');

export const lattice = group('Repeating lattice', {
  id,
  type: method(
    'lattice',
    'Linear statics of a lattice that repeats one cell, by a discrete Fourier transform over the closed',
    'ring and loads at its edges (after Karpov, Stephen and Dorofeev, 2002). The frame solver checks',
    'it.',
  ),
  cell: choice(
    'Cell',
    {
      bracedGirder: 'Cross-braced girder',
      warrenGirder: 'Warren girder',
      vierendeelGirder: 'Vierendeel girder',
      grillage: 'Grillage',
      triangles: 'Panel of triangles',
      honeycomb: 'Honeycomb',
    },
    'Left out, the members below, or else a cross-braced girder.',
  ).optional(),
  spacing: positive(
    'Spacing',
    'length',
    'The length of a bay, or the side of a triangle or hexagon. Left out, 1 m.',
  ).optional(),
  depth: positive(
    'Depth',
    'length',
    'Of a girder, or the spacing across a grillage. Left out, the spacing.',
  ).optional(),
  joint: choice(
    'Joints',
    { pinned: 'Pinned', rigid: 'Rigid' },
    'Left out, pinned where the cell is of triangles.',
  ).optional(),
  material: reference(
    'Material',
    'materials',
    'Left out, timber with E = 11 GPa, G = 0.69 GPa and 450 kg/m³.',
  ).optional(),
  section: reference('Section', 'sections', 'Left out, 100 mm wide and 200 mm deep.').optional(),
  members: field(z.array(z.string()).min(1), {
    label: 'Cell of members',
    refersTo: 'members',
    help: 'One drawn bay, in place of all the above. Members that the next bay repeats count once.',
  }).optional(),
  along: field(direction('Step along'), {
    label: 'Step along',
    quantity: 'length',
    help: 'From a cell of members to the next. Left out, its extent along X.',
  }).optional(),
  across: field(direction('Step across'), {
    label: 'Step across',
    quantity: 'length',
    help: 'To the next row. Left out where there are rows, its extent along Y, or else along Z.',
  }).optional(),
  bays: count('Bays', 500, 'Along the lattice.').default(10),
  rows: count('Bays across', 200, 'Left out, as many as along, or none in a girder.').optional(),
  shift: vector('Shift', 'length', 'Moves the whole lattice.').optional(),
  ends: closure('Ends'),
  sides: closure('Sides'),
  supports: field(
    z.array(
      group('Held nodes', {
        ...nodes,
        fixed: dofs('Fixed').default([...DOFS]),
        displacement: perDof(
          'Displacement',
          (name) => number(name, 'displacement'),
          (name) => number(name, 'rotation'),
        ).optional(),
      }),
    ),
    { label: 'Supports', help: 'Left out, all edges are clamped.' },
  ).optional(),
  nodalLoads: field(
    z.array(
      group('Loaded nodes', {
        ...nodes,
        force: vector('Force', 'force').optional(),
        moment: vector('Moment', 'moment').optional(),
      }),
    ),
    {
      label: 'Loads',
      help: 'On each of the nodes. Left out, 1 kN downward on every node, unless something else acts.',
    },
  ).optional(),
  selfWeight: field(z.boolean(), { label: 'Self weight' }).default(false),
  influence: group(
    'Influence on',
    { ...nodes, dof: field(dof.extract(['ux', 'uy', 'uz']), { label: 'Direction' }).default('uz') },
    'The displacement whose influence plots are drawn. Left out, the greatest that is free.',
  ).optional(),
});

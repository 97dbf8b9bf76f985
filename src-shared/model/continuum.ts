/** Schemas of membranes, shells and solids, and of the pressure on them. */
import { z } from 'zod';
import { choice, field, group, id, nonNegative, number, positive, reference } from './fields.ts';

export const mooneyRivlin = group(
  'Mooney–Rivlin',
  {
    C1: positive('C₁', 'stress'),
    C2: nonNegative('C₂', 'stress', 'Zero gives a neo-Hookean rubber.').default(0),
    bulkModulus: positive('Bulk modulus', 'stress', 'Needed by solids. A panel keeps its volume.').optional(),
  },
  'Rubber. Panels and solids use this in place of E and Poisson’s ratio.',
);

const elements = (least: number, most: number, help: string): z.ZodArray<z.ZodArray<z.ZodString>> =>
  field(z.array(field(z.array(z.string()).min(least).max(most), { label: 'Element', refersTo: 'nodes' })), {
    label: 'Elements',
    help,
  });

const material = reference('Material', 'materials').optional();
const thickness = positive('Thickness', 'sectionLength', 'Before any stretching.');
const strain = choice(
  'Strain',
  { biot: 'Corotated (Biot)', green: 'Green' },
  'Both converge on the same answer. Their difference is a check on the mesh.',
).default('biot');

const AROUND = 'in order round it. Its top is the side from which they run anticlockwise.';

const triangles = elements(3, 3, 'Each is a triangle in the XZ plane of a plane frame.');

export const panel = field(
  z.discriminatedUnion('kind', [
    group('Membrane', {
      id,
      kind: z.literal('membrane'),
      material,
      thickness,
      prestress: nonNegative(
        'Prestress',
        'lineLoad',
        'The tension in all directions while the nodes are held in place. It is never factored.',
      ).optional(),
      strain,
      elements: elements(3, 4, `Each has three or four nodes, ${AROUND}`),
    }),
    group('Shell', {
      id,
      kind: z.literal('shell'),
      material,
      thickness,
      elements: elements(4, 4, `Each has four nodes, ${AROUND}`),
    }),
    group('Plane solid', {
      id,
      kind: z.literal('plane'),
      material,
      thickness,
      planeStrain: field(z.boolean(), {
        label: 'Plane strain',
        help: 'A slice of a long body, which keeps its thickness. Otherwise it is in plane stress.',
      }).default(false),
      elements: triangles,
    }),
    group('Plane fluid', { id, kind: z.literal('fluid'), material, thickness, elements: triangles }),
  ]),
  { label: 'Panel' },
);

export const solid = group('Solid', {
  id,
  material,
  strain,
  elements: elements(
    8,
    8,
    'Each is a brick: four nodes anticlockwise round its bottom, as seen from its top, then the four above them.',
  ),
});

export const pressureLoad = group('Pressure on a panel or solid', {
  type: z.literal('pressure'),
  on: reference('On', 'meshes'),
  side: choice(
    'Side',
    { bottom: 'Bottom', top: 'Top', front: 'Front', right: 'Right', back: 'Back', left: 'Left' },
    'The side that is pressed. A panel has only a bottom and a top.',
  ).default('bottom'),
  pressure: number('Pressure', 'pressure', 'It stays normal to the surface and acts on its present area.'),
});

export type Panel = z.output<typeof panel>;
export type Side = z.output<typeof pressureLoad>['side'];

/** The name of an element in results and messages. They count from 1. */
export const elementId = (owner: string, index: number): string => `${owner}/${index + 1}`;

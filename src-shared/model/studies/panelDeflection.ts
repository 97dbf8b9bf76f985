import { z } from 'zod';
import {
  choice,
  count,
  field,
  formula,
  group,
  id,
  method,
  nonNegative,
  number,
  positive,
} from '../fields.ts';

const distribution = formula(
  'Distribution',
  ['x', 'y'],
  'Multiplies it. x and y are in metres from the corner. Left out, uniform.',
).optional();

const edge = field(
  z.discriminatedUnion('type', [
    group('Simply supported', {
      type: z.literal('simple'),
      moment: number(
        'Edge moment',
        'lineMoment',
        'Positive where it bends the panel as a positive pressure does.',
      ).default(0),
      distribution,
    }),
    group('Clamped', {
      type: z.literal('clamped'),
      rotation: number(
        'Forced rotation',
        'rotation',
        'Positive the way that a positive pressure would turn the edge.',
      ).default(0),
      distribution,
    }),
  ]),
  {},
);

const edgeAt = (place: string): z.ZodDefault<typeof edge> =>
  field(edge, {
    label: `Edge ${place}`,
    help: 'It does not deflect. In the plane of the panel, it is held along its length and is free to pull in.',
  }).default({ type: 'simple', moment: 0 });

const control = (label: string, help: string): z.ZodOptional<z.ZodNumber> =>
  field(z.number().min(-1).max(-0.001), { label, quantity: 'number', help }).optional();

export const panelDeflection = group('Panel in large deflection', {
  id,
  type: method(
    'panelDeflection',
    'Von Kármán’s equations for a thin orthotropic plate on a foundation, in Galerkin form with',
    'wavelets, solved by the homotopy analysis method (after Yu, Wang, Xiao and Xu, 2022). A second',
    'solution by polynomials checks it.',
  ),
  lengthX: positive('Length along x', 'length').default(1.2),
  lengthY: positive('Length along y', 'length').default(1.2),
  thickness: positive('Thickness', 'sectionLength').default(0.009),
  Ex: positive('Modulus Ex', 'stress').default(9e9),
  Ey: positive('Modulus Ey', 'stress').default(5e9),
  G: positive('Shear modulus G', 'stress', 'In the plane of the panel.').default(0.6e9),
  poisson: number('Poisson’s ratio νx', 'number', 'The contraction along y under a stress along x.').default(
    0.07,
  ),
  pressure: number('Pressure', 'pressure', 'Deflections are positive in its direction.').default(2e3),
  distribution,
  left: edgeAt('x = 0'),
  right: edgeAt('x = Lx'),
  bottom: edgeAt('y = 0'),
  top: edgeAt('y = Ly'),
  foundation: group(
    'Foundation',
    {
      modulus: nonNegative('Modulus K₁', 'foundationModulus', 'Its pressure is K₁w + K₂w³.').default(0),
      cubic: nonNegative('Cubic modulus K₂', 'cubicFoundationModulus').default(0),
      shearAlong: nonNegative(
        'Shear layer Gζ',
        'stiffness',
        'Pasternak’s modulus in the direction of the angle.',
      ).default(0),
      shearAcross: nonNegative('Shear layer Gη', 'stiffness', 'At right angles to that.').default(0),
      angle: number('Angle', 'angle', 'From x towards y.').default(0),
    },
    'It pulls as well as it pushes.',
  ).optional(),
  membrane: field(z.boolean(), {
    label: 'Membrane action',
    help: 'Without it, the theory is that of small deflections.',
  }).default(true),
  steps: count('Load steps', 50, 'The points of the load curve.').default(6),
  level: field(z.number().int().min(3).max(6), {
    label: 'Wavelet level j',
    quantity: 'count',
    help: 'The shorter side has 2ʲ intervals. Level 6 takes about fifteen times as long as level 5.',
  }).default(5),
  extensionOrder: field(z.number().int().min(3).max(5), {
    label: 'Extension order',
    quantity: 'count',
    help: 'The degree of the polynomial that continues the panel beyond an edge. Left out, the highest that fits.',
  }).optional(),
  termCount: count('Homotopy terms', 5, 'They are summed before each restart.').default(1),
  control: control(
    'Control c₁',
    'Of the deflection, from −1 towards 0. Left out, Withy finds one that converges.',
  ),
  stressControl: control('Control c₂', 'Of the stress function. Left out, the same as c₁.'),
  operator: choice(
    'Auxiliary operator',
    {
      whole: 'The whole linear operator',
      bending: 'Bending alone',
      winkler: 'Bending and K₁',
      pasternak: 'Bending and shear layer',
      augmented: 'The whole, with more shear',
    },
    'It changes how fast the iteration converges, and not the answer.',
  ).default('whole'),
  accelerate: field(z.boolean(), {
    label: 'Accelerate',
    help: 'Mixes earlier restarts into each new one, which saves most of them.',
  }).default(true),
}).refine(({ Ex, Ey, poisson }) => poisson ** 2 * Ey < Ex, {
  path: ['poisson'],
  error: 'No material has this ratio: its square must be less than Ex/Ey.',
});

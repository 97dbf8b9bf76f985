/** Schemas of timber design: strengths, the design data of members, and the analyses that use them. */
import { z } from 'zod';
import { STRENGTH_CLASSES } from '../library/strengthClasses.ts';
import { DURATIONS } from './categories.ts';
import { choice, count, field, group, id, method, nonNegative, positive, reference } from './fields.ts';

/** The keys that these add to a material. */
export const TIMBER_KEYS = {
  strengthClass: field(z.enum(STRENGTH_CLASSES), {
    label: 'Strength class',
    help: 'Of EN 338 or EN 14080. A timber check needs this, or strengths of your own.',
  }).optional(),
  strength: group(
    'Own strengths',
    {
      product: choice('Product', { solid: 'Solid timber', glulam: 'Glulam' }).default('solid'),
      fmk: positive('Bending fm,k', 'stress'),
      ft0k: positive('Tension ft,0,k', 'stress'),
      fc0k: positive('Compression fc,0,k', 'stress'),
      fvk: positive('Shear fv,k', 'stress'),
      E05: positive('Modulus E0,05', 'stress'),
      G05: positive('Modulus G0,05', 'stress', 'Left out, a sixteenth of E0,05.').optional(),
      densityK: positive('Density ρk', 'density'),
    },
    'Characteristic values. They take the place of the strength class.',
  ).optional(),
};

const bucklingLengths = (
  otherwise: string,
): Record<'bucklingY' | 'bucklingZ' | 'lateral', z.ZodOptional<z.ZodNumber>> => {
  const length = (label: string, help: string): z.ZodOptional<z.ZodNumber> =>
    nonNegative(label, 'length', `${help} 0 if it is held all along. Left out, ${otherwise}.`).optional();
  return {
    bucklingY: length('Buckling length, y', 'For bending about y.'),
    bucklingZ: length('Buckling length, z', 'For bending about z.'),
    lateral: length('Lateral buckling length', 'The effective length between lateral restraints.'),
  };
};

export const memberDesign = group(
  'Timber design',
  {
    ...bucklingLengths('the length between the nodes that hold it'),
    span: positive(
      'Span',
      'length',
      'For the limits of deflection. Left out, that of its straight line of beams.',
    ).optional(),
    holeY: nonNegative(
      'Hole along y',
      'sectionLength',
      'The diameter of a central hole at each end.',
    ).optional(),
    holeZ: nonNegative(
      'Hole along z',
      'sectionLength',
      'The diameter of a central hole at each end.',
    ).optional(),
  },
  'Only a timber check reads these.',
);

const fraction = (label: string, help: string): z.ZodNumber =>
  field(z.number().min(0).max(1), { label, quantity: 'number', help });

const strengthFactors = {
  serviceClass: field(z.number().int().min(1).max(3), {
    label: 'Service class',
    quantity: 'count',
    help: '1 is heated, 2 is under cover, and 3 is exposed.',
  }).default(2),
  gammaM: positive('γM', 'number', 'Left out, 1.3 for solid timber and 1.25 for glulam.').optional(),
};

const hole = nonNegative(
  'Hole',
  'sectionLength',
  'The width of the hole or slot at each joint. Left out, that of the grid shell.',
).optional();

const gridShell = reference('Grid shell', 'gridShells');

const timberCheck = group('Timber check', {
  id,
  type: method(
    'timberCheck',
    'Each combination is solved by itself, and laths and timber members are checked along their length',
    'to EN 1995-1-1. A utilisation is an effect over its design limit, and fails above 1. The factors,',
    'the assumptions and what was not checked are listed with the result.',
  ),
  after: reference(
    'After',
    'analyses',
    'The last stage of building a grid shell. None for a frame.',
  ).optional(),
  loads: field(z.array(z.string()).min(1), {
    label: 'Own ultimate loads',
    refersTo: 'loads',
    help: 'In place of the generated ultimate combinations.',
  }).optional(),
  ...strengthFactors,
  wet: field(z.boolean(), {
    label: 'Dries under load',
    help: 'For timber that is built in wet. It adds 1.0 to kdef.',
  }).default(false),
  theory: choice(
    'Forces from',
    { nonlinear: 'Nonlinear statics', linear: 'Linear statics' },
    'Linear statics is for frames whose buckling lengths you give.',
  ).default('nonlinear'),
  skinOn: choice(
    'The skin rests on',
    { bars: 'The bars', joints: 'The joints alone' },
    'On the bars, area loads also bend each one between its joints.',
  ).default('bars'),
  checks: field(z.array(z.enum(['deflection', 'stability'])), {
    label: 'Also check',
    choices: { deflection: 'Deflection', stability: 'Overall stability' },
    help: 'Strength is always checked. Each of these takes further solves.',
  }).default(['deflection', 'stability']),
  forming: group('Own forming rules', {
    remaining: fraction(
      'Share that remains',
      'In the long term. This is an assumption, which no code gives. Left out, 1/(1 + kdef).',
    ).optional(),
    factor: positive('Load factor', 'number').default(1),
    modulus: choice(
      'Modulus',
      { mean: 'E0,mean of the class', asBent: 'As the laths were bent' },
      'The curvature is imposed, so a lower modulus, as of green timber, gives less stress.',
    ).default('mean'),
    duration: choice('Unrelaxed for', DURATIONS, 'Sets kmod during erection and when newly built.').default(
      'short',
    ),
  }).optional(),
  laths: group('Own lath details', {
    hole,
    ...bucklingLengths('the spacing, or less between shear blocks'),
  }).optional(),
  deflection: group('Own deflection limits', {
    instantaneous: positive('Instantaneous: span over', 'number').default(300),
    final: positive('Final: span over', 'number').default(150),
    span: positive(
      'Span',
      'length',
      'Of the whole structure. Left out, it is judged from the plan and the supports.',
    ).optional(),
  }).optional(),
  stability: group('Own stability rules', {
    imperfection: positive(
      'Imperfection',
      'displacement',
      'Left out, 1/400 of the span of a shell.',
    ).optional(),
    combinationCount: count(
      'Combinations',
      100,
      'How many, of the lowest buckling factors, are tried with it.',
    ).default(1),
    upToFactor: field(z.number().min(1).max(20), {
      label: 'Load up to',
      quantity: 'number',
      help: 'The search for the limit load ends at this multiple of the design load.',
    }).default(2),
  }).optional(),
  factors: group(
    'Own factors',
    {
      kcr: field(z.number().positive().max(1), { label: 'kcr', quantity: 'number' }).default(0.67),
      kmod: field(
        z.tuple([
          z.number().positive(),
          z.number().positive(),
          z.number().positive(),
          z.number().positive(),
          z.number().positive(),
        ]),
        {
          label: 'kmod',
          quantity: 'number',
          help: 'From permanent to instantaneous. Left out, those of Table 3.1.',
        },
      ).optional(),
      kdef: nonNegative('kdef', 'number', 'Left out, that of Table 3.2.').optional(),
    },
    'Left out, the recommended values.',
  ).optional(),
});

const curvature = group('Curvature of the surface', {
  id,
  type: method(
    'curvature',
    'The greatest curvature of the reference surface is held against the least radius that the lath can',
    'take in erection, E t / (2 fm,d). No structure is solved, so twist and bending within the surface',
    'are left out.',
  ),
  gridShell,
  ...strengthFactors,
  hole,
});

const gridSearch = group('Improve the grid', {
  id,
  type: method(
    'gridSearch',
    'Grids of several angles and origins are form-found in turn, in steps that halve around the best,',
    'for the least forming stress. The search finds a good grid, and cannot show that there is no',
    'better.',
  ),
  gridShell,
  angleCount: count('Angles', 90, 'How many are tried first, over a quarter turn.').default(6),
  originStep: nonNegative(
    'Step of the origin',
    'length',
    'The first one, along X and Y. 0 keeps it in place. Left out, the spacing.',
  ).optional(),
  rounds: count('Rounds', 20, 'Of steps from the best so far. Each takes up to six form findings.').default(
    3,
  ),
});

export const TIMBER_ANALYSES = [timberCheck, curvature, gridSearch] as const;

export type TimberCheck = z.output<typeof timberCheck>;

/** A check with every group of options filled in. */
export function optionsOf(check: TimberCheck): TimberOptions {
  const { forming = {}, laths = {}, deflection = {}, stability = {}, factors = {} } = check;
  return timberCheck.parse({ ...check, forming, laths, deflection, stability, factors }) as TimberOptions;
}

export type TimberOptions = TimberCheck &
  Required<Pick<TimberCheck, 'forming' | 'laths' | 'deflection' | 'stability' | 'factors'>>;

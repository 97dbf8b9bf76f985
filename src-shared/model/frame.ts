/** Schemas of materials, sections, nodes, members, supports, rigid links and masses. */
import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { bow } from './bow.ts';
import { mooneyRivlin } from './continuum.ts';
import { creep, staysSolid } from './creep.ts';
import {
  choice,
  count,
  direction,
  dof,
  dofs,
  field,
  group,
  id,
  nonNegative,
  number,
  perDof,
  positive,
  reference,
  vector,
} from './fields.ts';
import { fibres, plasticity } from './plasticity.ts';
import { isTwoNode, TWO_NODE_ELEMENTS } from './spaceTime.ts';
import { sectionStiffness, spectral } from './spectral.ts';
import { memberDesign, TIMBER_KEYS } from './timber.ts';

export const material = group('Material', {
  id,
  E: positive(
    'Elastic modulus E',
    'stress',
    'Needed by all but fluids, and rubber panels and solids.',
  ).optional(),
  G: positive('Shear modulus G', 'stress', 'Needed by beams and laths.').optional(),
  poisson: field(z.number().gt(-1).max(0.5), {
    label: 'Poisson’s ratio',
    quantity: 'number',
    help: 'Needed by panels and solids, which are isotropic.',
  }).optional(),
  density: nonNegative('Density', 'density', 'Needed for self weight and mass.').optional(),
  expansion: number('Thermal expansion', 'expansion', 'Needed for temperature loads.').optional(),
  ...TIMBER_KEYS,
  mooneyRivlin: mooneyRivlin.optional(),
  plasticity: plasticity.optional(),
  creep: creep.optional(),
  bulkModulus: positive('Bulk modulus', 'stress', 'Needed by fluids, and used by nothing else.').optional(),
})
  .refine(staysSolid, { path: ['creep', 'terms'], error: 'The moduli must add up to less than E.' })
  .refine(({ E, mooneyRivlin, bulkModulus }) => E ?? mooneyRivlin ?? bulkModulus, {
    path: ['E'],
    error: 'Is missing.',
  })
  .refine(
    ({ E = 0, plasticity, mooneyRivlin, creep }) =>
      !plasticity || (plasticity.modulus < E && !mooneyRivlin && !creep),
    {
      path: ['plasticity'],
      error: 'Plasticity needs an E above its plastic modulus, and goes with neither rubber nor creep.',
    },
  );

const plates = {
  b: positive('Width b', 'sectionLength', 'Along y.'),
  h: positive('Depth h', 'sectionLength', 'Along z.'),
  tw: positive('Web tw', 'sectionLength', 'The thickness of a plate that runs along z.'),
  tf: positive('Flange tf', 'sectionLength', 'The thickness of a plate that runs along y.'),
};

export const section = field(
  z.discriminatedUnion('shape', [
    group('Rectangle', {
      id,
      shape: z.literal('rectangle'),
      b: positive('Width b', 'sectionLength', 'Along y. In a lath, this lies in the surface.'),
      h: positive('Depth h', 'sectionLength', 'Along z. In a lath, this is normal to the surface.'),
    }),
    group('Circle', { id, shape: z.literal('circle'), d: positive('Diameter d', 'sectionLength') }),
    group('Tube', {
      id,
      shape: z.literal('tube'),
      d: positive('Outer diameter d', 'sectionLength'),
      t: positive('Wall t', 'sectionLength'),
    }).refine(({ d, t }) => 2 * t <= d, { path: ['t'], error: 'The wall cannot exceed half the diameter.' }),
    group('Box', { id, shape: z.literal('box'), ...plates })
      .refine(({ b, tw }) => 2 * tw < b, {
        path: ['tw'],
        error: 'The webs must be thinner than half the width.',
      })
      .refine(({ h, tf }) => 2 * tf < h, {
        path: ['tf'],
        error: 'The flanges must be thinner than half the depth.',
      }),
    group('I section', {
      id,
      shape: z.literal('I'),
      ...plates,
      r: nonNegative('Root radius r', 'sectionLength', 'Of the fillets between web and flanges.').default(0),
    })
      .refine(({ b, tw, r }) => tw + 2 * r < b, {
        path: ['tw'],
        error: 'The web and its fillets must be narrower than the flanges.',
      })
      .refine(({ h, tf, r }) => 2 * (tf + r) < h, {
        path: ['tf'],
        error: 'The flanges and their fillets must leave room for a web.',
      }),
    group('General', {
      id,
      shape: z.literal('general'),
      A: positive('Area A', 'sectionArea'),
      Iy: positive('Second moment Iy', 'secondMoment').optional(),
      Iz: positive('Second moment Iz', 'secondMoment').optional(),
      J: positive('Torsion constant J', 'secondMoment').optional(),
      Asy: positive('Shear area Asy', 'sectionArea').optional(),
      Asz: positive('Shear area Asz', 'sectionArea').optional(),
      KI: positive(
        'Fourth polar moment KI',
        'sixthMoment',
        '∫(y² + z²)² dA. Needed by the second-order element.',
      ).optional(),
      warpingInertia: positive(
        'Warping constant, for inertia',
        'sixthMoment',
        'For the consistent mass of the second-order element. It gives no stiffness.',
      ).optional(),
      stressPoints: field(z.array(z.tuple([z.number(), z.number()])).min(1), {
        label: 'Stress points',
        quantity: 'sectionLength',
        help: 'y and z of the outer fibres, from the centroid. Without them the section has no stresses.',
      }).optional(),
      stiffness: sectionStiffness.optional(),
    }).refine(
      ({ stiffness, J, Asy, Asz, stressPoints }) => !stiffness || !(J ?? Asy ?? Asz ?? stressPoints),
      {
        path: ['stiffness'],
        error: 'A composite section has no use for J, Asy, Asz or stress points. Remove them.',
      },
    ),
  ]),
  { label: 'Section' },
);

const attach = group(
  'Attach to a shell',
  {
    gridShell: reference('Grid shell', 'gridShells'),
    to: choice('To the nearest', { joint: 'Joint', end: 'End of a lath' }).default('joint'),
  },
  'The node moves there once the shell is formed, whatever its spacing.',
);

export const node = group('Node', { id, at: vector('Position', 'length'), attach: attach.optional() });

const springs = (label: string): ReturnType<typeof perDof> =>
  perDof(
    label,
    (name) => nonNegative(name, 'stiffness'),
    (name) => nonNegative(name, 'rotationalStiffness'),
  );

export const member = group('Member', {
  id,
  nodes: field(z.tuple([z.string(), z.string()]), { label: 'Nodes', refersTo: 'nodes' }),
  material: reference('Material', 'materials').optional(),
  section: reference('Section', 'sections').optional(),
  kind: choice('Kind', {
    beam: 'Beam',
    truss: 'Truss bar',
    cable: 'Cable, tension only',
    strut: 'Strut, compression only',
  }).default('beam'),
  shear: field(z.boolean(), { label: 'Shear deformation' }).default(false),
  up: direction(
    'Up',
    'Turns the section: its z axis leans this way. Z if left out, X if vertical.',
  ).optional(),
  roll: number('Roll', 'angle', 'Turns the section further about x, from y towards z.').optional(),
  releases: group(
    'Releases',
    { start: dofs('Start').default([]), end: dofs('End').default([]) },
    'In member axes.',
  ).optional(),
  springs: group(
    'End springs',
    { start: springs('Start').optional(), end: springs('End').optional() },
    'Between the node and the end of a beam, in member axes. A spring takes the place of a release.',
  ).optional(),
  offsets: group(
    'Rigid offsets',
    { start: vector('Start', 'length').optional(), end: vector('End', 'length').optional() },
    'From each node to the end of the member, in global axes.',
  ).optional(),
  pretension: nonNegative(
    'Pretension',
    'force',
    'The tension while both ends are held in place. It acts in every analysis and is never factored.',
  ).optional(),
  bow: bow.optional(),
  divisions: count(
    'Divisions',
    LIMITS.divisions,
    'Left out, Withy picks enough for the analysis.',
  ).optional(),
  element: choice(
    'Element',
    {
      beamColumn: 'Beam-column',
      cubic: 'Cubic',
      cubicPointwise: 'Cubic with pointwise strain, which locks',
      rod: 'Grid shell rod',
      secondOrder: 'Second-order, with tension–twist and rotary inertia',
      fibre: 'Fibre beam, which can yield',
      barChain: 'Chain of bars and bending springs, without torsion',
      curvedLink: 'Curved link, for fast mechanisms',
      curvedTimoshenko: 'Curved Timoshenko, for arcs in a plane frame',
      ...TWO_NODE_ELEMENTS,
    },
    'For a beam in large motion. Left out, the beam-column, which needs the fewest divisions, the fibre beam if the material yields, or the cubic if it creeps.',
  ).optional(),
  fibres: fibres.optional(),
  spectral: spectral.optional(),
  design: memberDesign.optional(),
})
  .refine(({ element, shear, bow }) => element !== 'barChain' || !(shear || bow), {
    path: ['element'],
    error: 'A chain of bars is straight and has no shear deformation. Choose another element.',
  })
  .refine(({ element, fibres }) => !fibres || element === 'fibre', {
    path: ['fibres'],
    error: 'Only the fibre beam has fibres. Choose it as the element.',
  })
  .refine(({ kind, spectral }) => !spectral || kind === 'beam', {
    path: ['spectral'],
    error: 'Only a beam can be a spectral element.',
  })
  .refine(({ kind, bow, spectral }) => !bow || (kind === 'beam' && !spectral), {
    path: ['bow'],
    error: 'Only a beam that is not spectral can have a bow.',
  })
  .refine(
    ({ element, bow, pretension }) =>
      element !== 'curvedTimoshenko' || !(bow?.shape === 'sine' || pretension),
    {
      path: ['element'],
      error: 'The curved Timoshenko element takes a straight member or a circular arc, without pretension.',
    },
  )
  .refine(({ element, shear }) => element !== 'curvedLink' || !shear, {
    path: ['shear'],
    error: 'A curved link has no shear deformation. Choose another element.',
  })
  .refine(({ element, shear, divisions }) => !isTwoNode(element) || (shear && divisions), {
    path: ['element'],
    error:
      'A two-node Timoshenko element needs shear deformation, and a number of divisions. Give both first.',
  })
  .refine(({ kind, element, spectral }) => !element || (kind === 'beam' && !spectral), {
    path: ['element'],
    error: 'Only a beam that is not spectral has a choice of element.',
  });

export const support = group('Support', {
  node: reference('Node', 'nodes'),
  fixed: dofs('Fixed').default([]),
  springs: springs('Springs').optional(),
  compressionOnly: field(z.array(dof.extract(['ux', 'uy', 'uz'])), {
    label: 'Compression only',
    help: 'Fixed or sprung directions in which the support only pushes, towards +, so that the node can lift off.',
  }).optional(),
  axes: group(
    'Inclined axes',
    {
      x: direction('x', 'The x axis of the support.'),
      z: direction('z', 'Its z axis leans this way. Z if left out, X if x is vertical.').optional(),
    },
    'The directions of this support and of its displacements. Left out, they are global.',
  ).optional(),
});

export const rigidLink = group('Rigid link', {
  id,
  nodes: field(z.array(z.string()).min(2), {
    label: 'Nodes',
    refersTo: 'nodes',
    help: 'They move and turn as one rigid body.',
  }),
});

export const mass = group('Mass', { node: reference('Node', 'nodes'), mass: nonNegative('Mass', 'mass') });

export const namedGroup = group(
  'Group',
  {
    id,
    nodes: field(z.array(z.string()), { label: 'Nodes', refersTo: 'nodes' }).default([]),
    members: field(z.array(z.string()), { label: 'Members', refersTo: 'members' }).default([]),
  },
  'A name for a selection. It changes no result.',
);

export type Material = z.output<typeof material>;
export type Section = z.output<typeof section>;
export type Member = z.output<typeof member>;
export type Support = z.output<typeof support>;

/** Which fields the forms and tables put forward. One that holds a value is always shown. */
import { z } from 'zod';
import { infoOf, unwrap } from '../../src-shared/model/fields.ts';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { fieldsOf, isRequired } from './schemas.ts';

/** The keys that wait behind "More", by the label of their object. */
export const SELDOM_USED: Record<string, readonly string[]> = {
  Material: ['strength', 'mooneyRivlin', 'plasticity', 'creep', 'bulkModulus'],
  General: ['KI', 'warpingInertia', 'stressPoints', 'stiffness'],
  Member: ['shear', 'up', 'springs', 'offsets', 'pretension', 'bow', 'element', 'fibres', 'spectral'],
  'Nonlinear statics': ['branch', 'damping', 'tolerance'],
  'Timber check': ['loads', 'skinOn', 'forming', 'laths', 'stability', 'factors'],
  'Time history': [
    'loads',
    'chordDeflection',
    'initialVelocities',
    'mass',
    'beta',
    'gamma',
    'subdivide',
    'creep',
    'growth',
  ],
};

export const isSeldomUsed = (schema: z.ZodType, key: string | number): boolean =>
  SELDOM_USED[infoOf(schema).label ?? '']?.includes(String(key)) ?? false;

function needsShell(field: z.ZodType): boolean {
  const schema = unwrap(field);
  return schema instanceof z.ZodObject
    ? fieldsOf(schema).some(([, child]) => isRequired(child) && needsShell(child))
    : infoOf(schema).refersTo === 'gridShells';
}

/** What could only name a grid shell has no use in a model without one. */
export const applies = (field: z.ZodType, { gridShells = [] }: Pick<ModelDocument, 'gridShells'>): boolean =>
  gridShells.length > 0 || isRequired(field) || !needsShell(field);

/** The headings of the menus that add an analysis or a study, with the types under each. */
const KINDS: Record<string, readonly string[]> = {
  'Statics and stability': ['linear', 'nonlinear', 'buckling', 'transferMatrix'],
  Dynamics: ['modal', 'transient', 'trussWaves'],
  Design: ['timberCheck', 'sweep'],
  'Shape of a grid shell': ['formFinding', 'curvature', 'gridSearch'],
  'Building a grid shell': [
    'erection',
    'edgeBeam',
    'anchoring',
    'blocking',
    'bracing',
    'drying',
    'fabrication',
  ],
  Statics: ['pinnedBeam', 'panelDeflection', 'lattice'],
  'Vibration and waves': ['dampedCantilever', 'clampedBeam', 'guidedWaves'],
  'Rotating parts': ['spunDisc', 'rotatingArc', 'spinUp'],
};

/** Types of analysis under their headings. Those that have none come last. */
export function underHeadings<Type extends { tag: string }>(types: readonly Type[]): [string, Type[]][] {
  const placed = Object.values(KINDS).flat();
  const others = types.map(({ tag }) => tag).filter((tag) => !placed.includes(tag));
  return Object.entries({ ...KINDS, Other: others })
    .map(([heading, tags]): [string, Type[]] => [
      heading,
      tags.flatMap((tag) => types.filter((type) => type.tag === tag)),
    ])
    .filter(([, listed]) => listed.length > 0);
}

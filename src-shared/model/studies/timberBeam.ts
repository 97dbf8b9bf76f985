/** The keys of a studied beam that is 2 m of timber unless told otherwise. */
import { positive, reference } from '../fields.ts';
import { studiedMember } from './member.ts';

export const TIMBER_BEAM = {
  member: studiedMember,
  length: positive('Length', 'length', 'Left out, the length of the member, or 2 m.').optional(),
  material: reference(
    'Material',
    'materials',
    'Left out, the member’s, or timber with E = 11 GPa, G = 0.69 GPa and 450 kg/m³.',
  ).optional(),
};

/** Of the grid along a beam. */
export const MOST_INTERVALS = 400;

import type { Material } from '../../../src-shared/model/frame.ts';
import type { Formulation } from '../elements/rodLaws.ts';

/** Of a beam that names no element. The beam-column's closed form holds only for a material that does not creep. */
export const usualFormulation = ({ creep }: Material): Formulation => (creep ? 'cubic' : 'beamColumn');

/** The fewest elements of a beam while it creeps. One cubic alone puts its buckling load a fifth too high. */
export const leastDivisions = ({ creep }: Material): number => (creep ? 4 : 1);

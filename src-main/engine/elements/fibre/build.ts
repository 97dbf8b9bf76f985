/** Gives the rods of a member their fibres. */
import type { Material, Member } from '../../../../src-shared/model/frame.ts';
import { fibres as schema } from '../../../../src-shared/model/plasticity.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import type { Bar } from '../../frame/bar.ts';
import { hardeningOf, inPlaneStrain, NEVER_YIELDS } from '../../materials/plasticity.ts';
import type { Rod } from '../rod.ts';
import { noHistory } from './law.ts';
import { layoutOf } from './layout.ts';

/** Fibres times rods, in one member. */
const MOST_FIBRES = 2e5;

/** A beam that can yield is one unless it names another element. */
export const isFibreBeam = ({ kind, element, spectral }: Member, { plasticity }: Material): boolean =>
  element === 'fibre' || (plasticity !== undefined && kind === 'beam' && !element && !spectral);

/** A hinge forms over about one rod, so a member that was left open gets more than an elastic one. */
export const fibreDivisions = ({ member, rigidity, length }: Bar, extent: number): number | undefined =>
  isFibreBeam(member, rigidity.material)
    ? Math.max(4, Math.min(32, Math.ceil((96 * length) / extent)))
    : undefined;

/** @throws AnalysisFailure */
export function withFibres({ member, rigidity, outOfPlane }: Bar, rods: Rod[]): Rod[] {
  const { material, section } = rigidity;
  if (!isFibreBeam(member, material)) return rods;
  const refuse = (cause: string): never => {
    throw new AnalysisFailure(`Member "${member.id}" is a fibre beam, ${cause}`);
  };
  if (section.shape === 'general')
    return refuse(`which needs a shape, but section "${section.id}" is general.`);
  if (member.shear) refuse('which has no shear deformation. Switch "shear" off.');
  const { pointsAcross: points, planeStrain, depthChange } = member.fibres ?? schema.parse({});
  const { E, poisson } = material;
  let law = material.plasticity;
  if (planeStrain) {
    if (!law || poisson === undefined)
      return refuse(`in plane strain, so material "${material.id}" needs "plasticity" and "poisson".`);
    law = inPlaneStrain(law, poisson);
    if (law.modulus >= E) refuse('whose plastic modulus in plane strain would exceed E.');
  }
  const layout = layoutOf(section, points, [!outOfPlane[4], !outOfPlane[5]]);
  if ((rods.length * layout.length) / 3 > MOST_FIBRES)
    refuse(`whose fibres times divisions exceed ${MOST_FIBRES}. Give it fewer points.`);
  const common = { E, hardening: law ? hardeningOf(E, law) : NEVER_YIELDS, layout, depthChange };
  return rods.map((rod) => ({
    ...rod,
    formulation: 'fibre',
    fibres: { ...common, history: noHistory(layout) },
  }));
}

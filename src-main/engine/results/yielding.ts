/** The stresses of fibre beams and the yielded zones of members, in the state that was last kept. */
import type { Figure } from '../../../src-shared/results/blocks.ts';
import { normalStressOf, sectionProperties, shearStressOf } from '../../../src-shared/model/sections.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { workOnBar } from '../elements/barYield.ts';
import type { KindResults } from '../elements/elementKind.ts';
import { plasticWorkIn, SUMMARY, summaryAt, type Fibres } from '../elements/fibre/law.ts';
import type { BarForces } from '../gridshell/lathForces.ts';
import { strengthAt } from '../materials/plasticity.ts';
import type { Assembly, PinnedBar } from '../structure/assembly.ts';
import { stationField, type BarResult } from './shape.ts';

/** Beyond this plastic strain, small strains are a guess and many metals tear. */
const LARGE_FLOW = 0.2;
/** Shear of this share of its yield value takes 13 % off the normal stress that a fibre could bear. */
const HIGH_SHEAR = 0.5;

/** Section forces beyond this many times the plastic strength get a warning. */
const OVERLOADED = 1.1;

type Placed = BarResult & { places?: number[] };

/** Of each rod of a part. None where it is no fibre beam. */
export const fibresOf = ({ parts, rods }: Assembly, part: number): Fibres[] =>
  rods[parts[part].rods[0]]?.fibres ? parts[part].rods.flatMap((rod) => rods[rod].fibres ?? []) : [];

/** At the Gauss point nearest to a fraction of the member. */
export function summaryNear(fibres: readonly Fibres[], place: number): Float64Array {
  const point = Math.min(2 * fibres.length - 1, Math.floor(2 * fibres.length * place));
  return summaryAt(fibres[point >> 1], point & 1);
}

/** Where a section has yielded, its stress does not follow from its forces. Nothing for another kind of member. */
export function fibreStresses(
  assembly: Assembly,
  part: number,
  { forces, places = [] }: BarForces,
): number[] | undefined {
  const fibres = fibresOf(assembly, part);
  const elastic = fibres.length > 0 && normalStressOf(assembly.parts[part].section);
  if (!elastic) return undefined;
  return places.map((place, s) => {
    const summary = summaryNear(fibres, place);
    if (summary[SUMMARY.flow] > 0) return summary[SUMMARY.stress];
    // An end may pass the yield stress before its Gauss point does. Linear statics keeps no state, and has no bound.
    const bound = summary[SUMMARY.stress] > 0 ? fibres[0].hardening.yield : Infinity;
    return Math.min(bound, elastic(forces[6 * s], forces[6 * s + 4], forces[6 * s + 5]));
  });
}

/** The size of the curvature at a fraction of a member, where it has yielded there. */
export function yieldedCurvature(fibres: readonly Fibres[], place: number): number | undefined {
  const summary = fibres.length > 0 ? summaryNear(fibres, place) : undefined;
  return summary?.[SUMMARY.flow] ? Math.hypot(summary[SUMMARY.aboutY], summary[SUMMARY.aboutZ]) : undefined;
}

/** The mean shear stress and the peak of torsion, as a share of the yield stress in shear. */
function shearShare({ section, forces }: Placed, { hardening }: Fibres): number {
  const { Asy = Infinity, Asz = Infinity } = sectionProperties(section);
  const ofTorque = shearStressOf(section)?.(0, 0, 1) ?? 0;
  let most = 0;
  for (let at = 0; at < forces.length; at += 6)
    most = Math.max(
      most,
      Math.hypot(forces[at + 1] / Asy, forces[at + 2] / Asz) + ofTorque * Math.abs(forces[at + 3]),
    );
  return (Math.sqrt(3) * most) / strengthAt(hardening, 0);
}

/**
 * M/Mp + (N/Np)² at its worst station. The fibres bound it only at the Gauss points, so a long element can pass 1 at
 * its ends. Nothing in linear statics, which keeps no state.
 */
function strengthShare({ forces }: Placed, fibres: readonly Fibres[], flow: number): number {
  if (!fibres.some((one) => summaryAt(one, 0)[SUMMARY.stress] > 0)) return 0;
  const [{ layout, hardening }] = fibres;
  const strength = strengthAt(hardening, flow);
  let [Np, Mpy, Mpz, most] = [0, 0, 0, 0];
  for (let f = 0; f < layout.length; f += 3) {
    const force = strength * layout[f + 2];
    Np += force;
    Mpy += force * Math.abs(layout[f + 1]);
    Mpz += force * Math.abs(layout[f]);
  }
  for (let at = 0; at < forces.length; at += 6) {
    const bending = Math.max(Mpy && Math.abs(forces[at + 4]) / Mpy, Mpz && Math.abs(forces[at + 5]) / Mpz);
    most = Math.max(most, bending + (forces[at] / Np) ** 2);
  }
  return most;
}

/** Nothing where no member can yield. */
export function yieldResults(assembly: Assembly, bars: readonly Placed[]): KindResults[] {
  if (!assembly.rods.some(({ fibres }) => fibres) && !assembly.pinnedBars.some(({ yielding }) => yielding))
    return [];
  const all = bars.map((bar, part) => ({
    ...bar,
    fibres: fibresOf(assembly, part),
    pinned: assembly.pinnedBars[assembly.parts[part].pinnedBar ?? -1] as PinnedBar | undefined,
  }));
  const members = all.flatMap((bar) => {
    const { id, fibres, pinned } = bar;
    if (pinned?.yielding)
      return { id, strain: pinned.yielding.flow, work: workOnBar(pinned), shear: 0, load: 0 };
    if (fibres.length === 0 || fibres[0].hardening.yield === Infinity) return [];
    const strain = Math.max(
      ...fibres.flatMap((one) => [0, 1].map((point) => summaryAt(one, point)[SUMMARY.flow])),
    );
    return {
      id,
      strain,
      load: strengthShare(bar, fibres, strain),
      work: fibres.reduce((sum, one) => sum + plasticWorkIn(one), 0),
      shear: shearShare(bar, fibres[0]),
    };
  });
  if (members.length === 0) return [];
  const [strained, sheared, loaded] = (['strain', 'shear', 'load'] as const).map((key) =>
    members.reduce((worst, one) => (one[key] > worst[key] ? one : worst)),
  );
  const warnings: string[] = [];
  if (strained.strain > LARGE_FLOW)
    warnings.push(
      `The plastic strain in "${strained.id}" reaches ${formatQuantity(strained.strain, 'percent')}. A mechanism may have formed. The law is for small strains, and knows nothing of tearing or local buckling.`,
    );
  if (sheared.shear > HIGH_SHEAR)
    warnings.push(
      `The shear stress in "${sheared.id}" is over half of that at which it yields. A fibre beam stays elastic in shear and torsion, so it is stronger than the real member.`,
    );
  if (loaded.load > OVERLOADED)
    warnings.push(
      `The forces in "${loaded.id}" are ${Math.round(100 * (loaded.load - 1))} % beyond its plastic strength, since its elements yield only at their Gauss points. It is stronger than the real member. Give it more divisions.`,
    );
  const figures: Figure[] = [
    {
      label: 'Greatest plastic strain of a member',
      value: strained.strain,
      quantity: 'percent',
      at: strained.id,
      picks: 'bar',
    },
    {
      label: 'Plastic work in members',
      value: members.reduce((sum, { work }) => sum + work, 0),
      quantity: 'energy',
    },
  ];
  const field = stationField(
    { title: 'Plastic strain of members', quantity: 'percent' },
    all,
    ({ fibres, pinned, places = [] }, s) =>
      fibres.length > 0 ? summaryNear(fibres, places[s])[SUMMARY.flow] : (pinned?.yielding?.flow ?? NaN),
  );
  const yielding = Object.fromEntries(
    members.map(({ id, strain, work }) => [id, { plasticStrain: strain, plasticWork: work }]),
  );
  return [{ blocks: [field], figures, warnings, values: { yielding } }];
}

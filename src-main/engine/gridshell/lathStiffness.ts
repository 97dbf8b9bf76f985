/**
 * Changes the stiffness of a bent lath and leaves its forces as they are.
 *
 * Thrust bows a curved bar further between its ends, in shapes that its one cubic lacks. That makes it softer along
 * its chord: by half for a lath of 25 mm, bent to 5 m, with joints 1 m apart. So once a shell is formed, each rod
 * takes that flexibility into its EA.
 */
import { RodGroup, type Rod, type RodStrain } from '../elements/rod.ts';
import type { RodStiffness } from '../elements/rodLaws.ts';
import type { Assembly } from '../structure/assembly.ts';

/** With these six strains. The two terms are the curvatures of the stability functions at no thrust. */
export function curvedEA({ EA, EIy, EIz, length }: Rod, [, , y1, y2, z1, z2]: readonly number[]): number {
  const bowing = (first: number, second: number): number =>
    length * length * ((first - second) ** 2 / 720 + (first + second) ** 2 / 2800);
  return 1 / (1 / EA + bowing(y1, y2) / EIy + bowing(z1, z2) / EIz);
}

function withStiffness(rod: Rod, { N, elastic }: RodStrain, next: Rod): Rod {
  const { length } = rod;
  const locked = [...(rod.locked ?? [0, 0, 0, 0, 0, 0])];
  for (let k = 2; k < 6; k++) {
    const gain = k < 4 ? next.EIy - rod.EIy : next.EIz - rod.EIz;
    locked[k] -= (gain / length) * (4 * elastic[k] + 2 * elastic[k ^ 1]);
  }
  // The axial force bends the rod too, so it is kept by a change of the rest length, in Green's strain.
  const stretch = 1 + elastic[0] / length;
  const axial = (N - locked[0]) / stretch;
  const wanted = Math.sqrt(stretch * stretch + 2 * axial * (1 / next.EA - 1 / rod.EA));
  const rest = [...(rod.rest ?? [0, 0, 0, 0, 0, 0])];
  rest[0] += length * (stretch - wanted);
  locked[0] += axial * (stretch - wanted);
  return { ...next, rest, locked };
}

/** One rod of a group. `change` is given it with the EA of its section, and answers in those terms. */
export function restiffened(
  group: RodGroup,
  { structure }: Assembly,
  index: number,
  change: (rod: Rod) => Partial<RodStiffness> = () => ({}),
): Rod {
  const rod = group.rods[index];
  const straight = { ...rod, EA: rod.straightEA ?? rod.EA };
  const next = { ...straight, ...change(straight) };
  const EA = curvedEA(next, group.strainsOf(structure, index));
  return withStiffness(rod, group.strain(structure, index), { ...next, straightEA: next.EA, EA });
}

/** The rods of a formed shell, as they take loads. */
export function curvedLaths(formed: Assembly): Rod[] {
  const group = new RodGroup(formed.structure, formed.rods);
  return formed.rods.map((_, index) => restiffened(group, formed, index));
}

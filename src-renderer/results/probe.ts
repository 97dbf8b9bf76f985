/** The probe: a place on a member whose values stay in sight through cases, steps and runs. */
import { useMemo } from 'react';
import { memberDiagrams, type MemberDiagrams } from '../../src-shared/drawing/memberDiagrams.ts';
import { useDisplay, type Probe } from './display.ts';
import { useShown } from './shown.ts';

export function useMember(id: string | null | undefined): MemberDiagrams | undefined {
  const { shape, fields, deformations, diagrams } = useShown();
  return useMemo(() => {
    const deflection = deformations.find(({ mode }) => !mode);
    return shape && typeof id === 'string'
      ? memberDiagrams(shape, id, fields, deflection, diagrams)
      : undefined;
  }, [shape, id, fields, deformations, diagrams]);
}

export function probeAt({ id, places }: MemberDiagrams, station: number): void {
  const place = places[station];
  useDisplay.setState({ probe: { owner: id, place, beyond: places[station - 1] === place } });
}

/** Values are never interpolated, so the probe stands at the nearest station of the result that is shown. */
export function probedStation({ id, places }: MemberDiagrams, probe: Probe | null): number | undefined {
  if (probe?.owner !== id) return undefined;
  const gap = (station: number): number => Math.abs(places[station] - probe.place);
  return places.reduce(
    (best, _, station) =>
      gap(station) < gap(best) || (probe.beyond && gap(station) === gap(best)) ? station : best,
    0,
  );
}

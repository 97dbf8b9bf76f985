/** The results of an assembly under several loads, each by itself, with their envelope. */
import { addScaled, subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { normalStressOf } from '../../../src-shared/model/sections.ts';
import type { Block } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import type { Solution } from '../analyses/context.ts';
import { boundFields, envelopeOfValues } from '../frame/envelope.ts';
import type { Frame } from '../frame/frame.ts';
import { envelopeName, inCase } from '../frame/stages.ts';
import { barShape } from '../frame/stations.ts';
import { placesOf } from './barMoves.ts';
import type { LoadedResults } from './loadedResults.ts';
import { shapeBlock, stationField, type PartResult } from './shape.ts';

/** The six forces at each of some rising places, by straight lines between the bar's stations. */
function forcesAt(bar: PartResult, wanted: readonly number[]): number[][] {
  const places = placesOf(bar);
  let s = 0;
  return wanted.map((place) => {
    while (s + 2 < places.length && places[s + 1] < place) s++;
    const share = (place - places[s]) / (places[s + 1] - places[s]) || 0;
    return [2 * s, 2 * s + 1].flatMap((k) => {
      const here = vectorAt(bar.forces, k);
      return addScaled(here, subtract(vectorAt(bar.forces, k + 2), here), share);
    });
  });
}

/** On the unloaded shape, at every station that any of the cases has. */
function envelopeFields(frame: Frame, cases: readonly LoadedResults[]): Block[] {
  const bars = frame.bars.map((bar, k) => {
    const places = [...new Set(cases.flatMap((one) => placesOf(one.bars[k])))].sort((a, b) => a - b);
    const shape = barShape(
      bar,
      places.map((place) => place * bar.length),
    );
    const forces = cases.map((one) => forcesAt(one.bars[k], places));
    const [{ owner, drawn }, stressOf] = [cases[0].bars[k], normalStressOf(shape.section)];
    const stresses = cases.map(({ bars: { [k]: own } }, one) =>
      own.stresses
        ? forcesAt({ ...own, forces: own.stresses.flatMap((stress) => [stress, 0, 0, 0, 0, 0]) }, places).map(
            ([stress]) => stress,
          )
        : forces[one].map(([N, , , , My, Mz]) => stressOf?.(N, My, Mz) ?? NaN),
    );
    return { ...shape, owner, drawn, forces, stresses };
  });
  const stress = stationField({ title: 'Normal stress', quantity: 'stress' }, bars, ({ stresses }, s) =>
    Math.max(...stresses.map((one) => one[s])),
  );
  return [
    shapeBlock('Structure', frame.nodes, bars),
    ...(stress.values.some(Number.isFinite) ? [stress] : []),
    ...boundFields(bars, ({ forces }, s, k, sign) => Math.max(...forces.map((one) => sign * one[s][k]))),
  ];
}

export function withEnvelope(frame: Frame, cases: readonly (LoadedResults & { id: string })[]): Solution {
  const { envelope, blocks } = envelopeOfValues(
    frame,
    cases.map(({ id, values }) => ({ id, values: values as Required<CaseResult> })),
    () => envelopeFields(frame, cases),
  );
  return {
    values: { cases: Object.fromEntries(cases.map(({ id, values }) => [id, values])), envelope },
    blocks: [
      ...inCase(envelopeName(cases.map(({ id }) => id)), blocks),
      ...cases.flatMap((one) => inCase(one.id, one.blocks)),
    ],
  };
}

/** The arc on its hub as a shape: its modes, and its motion to play. */
import type { Section } from '../../../../src-shared/model/frame.ts';
import type { Block, FieldBlock, ShapeBlock, Step } from '../../../../src-shared/results/blocks.ts';
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { formatTime } from '../../dynamics/excitation.ts';
import { inCase } from '../../frame/stages.ts';
import { forceFields, shapeBlock, stressField, type BarResult } from '../../results/shape.ts';
import type { CurvedBeam } from './equations.ts';

/** In member axes, for a member whose z points to the centre of the arc. */
export function barOf(beam: CurvedBeam, section: Section, q: Float64Array): BarResult {
  const { elements } = beam.arc;
  const count = Math.ceil(32 / elements);
  const [points, ups, forces]: number[][] = [[], [], []];
  for (let element = 0; element < elements; element++) {
    for (let k = element > 0 ? 1 : 0; k <= count; k++) {
      const [x, z, turned] = beam.pointOf(q, element, beam.placeAt(k / count));
      const [N, V, M] = beam.forcesAt(q, element, k / count);
      points.push(x, 0, z);
      ups.push(-Math.sin(turned), 0, Math.cos(turned));
      forces.push(N, 0, V, 0, -M, 0);
    }
  }
  return { id: 'Arc', owner: 'Arc', nodes: [0, 1], section, points, ups, forces };
}

const endsOf = (points: ArrayLike<number>): number[] =>
  Array.from(points).filter((_, k) => k < 3 || k >= points.length - 3);

const shapeOf = (title: string, bar: BarResult): ShapeBlock =>
  shapeBlock(
    title,
    { ids: ['Root', 'Tip'], positions: Float64Array.from(endsOf(bar.points)), supports: Uint8Array.of(0, 0) },
    [bar],
  );

function fieldsOf(bar: BarResult): FieldBlock[] {
  const [N, , V, , M] = forceFields([bar]);
  return [stressField([bar]) ?? [], M, N, V].flat();
}

export function motionBlocks(states: readonly { time: number; bar: BarResult }[]): Block[] {
  const steps = states.map(({ time, bar }): Step => ({
    label: `Time ${formatTime(time)}`,
    positions: Float32Array.from(endsOf(bar.points)),
    points: Float32Array.from(bar.points),
    ups: Float32Array.from(bar.ups),
    values: fieldsOf(bar).map(({ values }) => Float32Array.from(values)),
  }));
  const { bar } = states[states.length - 1];
  const fields = fieldsOf(bar);
  return inCase('Motion', [
    shapeOf('Shape at the end', bar),
    ...fields,
    { kind: 'steps', title: 'Times', fields: fields.map(({ title }) => title), steps },
  ]);
}

export function modeBlocks(
  beam: CurvedBeam,
  section: Section,
  frequencies: readonly number[],
  vectors: readonly Float64Array[],
): Block[] {
  const still = barOf(beam, section, new Float64Array(beam.hub + 1));
  const modes = vectors.map((vector, k): Block => {
    const { points } = barOf(beam, section, Float64Array.of(...vector, 0));
    const moves = Array.from(points, (value, i) => value - still.points[i]);
    const greatest = greatestSize(moves) || 1;
    const stations = Float32Array.from(moves, (move) => move / greatest);
    const title = `Mode ${k + 1}, ${formatQuantity(frequencies[k], 'frequency')}`;
    return { kind: 'deformation', title, mode: true, nodes: Float32Array.from(endsOf(stations)), stations };
  });
  return inCase('Modes at rest', [shapeOf('Arc at rest', still), ...modes]);
}

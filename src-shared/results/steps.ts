/** A result as it stood at one of its steps, in the blocks that describe any state. */
import {
  blocksOf,
  type Block,
  type DeformationBlock,
  type FieldBlock,
  type ShapeBlock,
  type Step,
  type StepsBlock,
} from './blocks.ts';

export const shapeAt = (shape: ShapeBlock, { positions, points, ups = shape.ups }: Step): ShapeBlock => ({
  ...shape,
  positions: Float64Array.from(positions),
  points: Float64Array.from(points),
  ups,
});

/** Only those that the steps have values for. */
export const fieldsAt = (fields: readonly FieldBlock[], block: StepsBlock, step: Step): FieldBlock[] =>
  fields.flatMap((field) => {
    const index = block.fields.indexOf(field.title);
    return index < 0 ? [] : [{ ...field, values: step.values[index] }];
  });

/** How a state has moved since the first step. Both are rounded alike, so that what stays put has no motion. */
export function motionTo(
  state: Pick<ShapeBlock | Step, 'positions' | 'points'>,
  { steps }: StepsBlock,
): DeformationBlock {
  const since = (key: 'positions' | 'points'): Float32Array =>
    steps[0][key].map((start, i) => Math.fround(state[key][i]) - start);
  return {
    kind: 'deformation',
    title: 'Deflected shape',
    mode: false,
    included: true,
    nodes: since('positions'),
    stations: since('points'),
  };
}

/** Those of a case. One that has steps and no deformation of its own has its motion since the first. */
export function deformationsOf(blocks: readonly Block[], caseId?: string): DeformationBlock[] {
  const own = blocksOf(blocks, 'deformation', caseId);
  const [[shape], [steps]] = [blocksOf(blocks, 'shape', caseId), blocksOf(blocks, 'steps', caseId)];
  return shape && steps?.steps.length && own.every(({ mode }) => mode)
    ? [motionTo(shape, steps), ...own]
    : own;
}

const SAMPLED = 8;

/** The nodes and stations of enough steps to show where the shape goes. */
export const travelOf = ({ steps }: StepsBlock): Float32Array[] =>
  steps
    .filter((_, i) => i % Math.ceil(steps.length / SAMPLED) === 0 || i === steps.length - 1)
    .flatMap(({ positions, points }) => [positions, points]);

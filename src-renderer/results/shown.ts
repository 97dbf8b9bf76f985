/** The blocks that are in sight: those of the chosen case and step, and of them the chosen ones. */
import { diagramsOf, isBlank, type Diagram } from '../../src-shared/drawing/diagram.ts';
import { visibleScale } from '../../src-shared/drawing/shape.ts';
import { finiteRange } from '../../src-shared/drawing/ticks.ts';
import { withTwistShown } from '../../src-shared/drawing/twist.ts';
import {
  blocksOf,
  type ArrowsBlock,
  type Block,
  type DeformationBlock,
  type FieldBlock,
  type ShapeBlock,
  type StepsBlock,
} from '../../src-shared/results/blocks.ts';
import { deformationsOf, fieldsAt, motionTo, shapeAt } from '../../src-shared/results/steps.ts';
import { useApp } from '../state/app.ts';
import { chosenFrom, useCase, useResult } from '../state/result.ts';
import { useView } from '../state/view.ts';
import { useDisplay } from './display.ts';

/** Keeps the last answer, so that every pane gets the very same objects and nothing is drawn twice. */
function remembering<Inputs extends unknown[], Value>(
  work: (...inputs: Inputs) => Value,
): (...inputs: Inputs) => Value {
  let last: { inputs: Inputs; value: Value } | undefined;
  return (...inputs) => {
    if (!last?.inputs.every((input, i) => input === inputs[i])) last = { inputs, value: work(...inputs) };
    return last.value;
  };
}

export interface Shown {
  shape?: ShapeBlock;
  fields: FieldBlock[];
  deformations: DeformationBlock[];
  arrows: ArrowsBlock[];
  diagrams: Diagram[];
  steps?: StepsBlock;
  /** Given where the blocks above are those of a step before the last. */
  step?: number;
}

const NO_BLOCKS: Block[] = [];

/** In a time history, one scale of colours serves all steps. */
const fieldsOf = remembering((blocks: Block[], caseId: string | undefined): FieldBlock[] => {
  const [block] = blocksOf(blocks, 'steps', caseId);
  return blocksOf(blocks, 'field', caseId).map((field) => {
    const index = block?.steps[0]?.time === undefined ? -1 : block.fields.indexOf(field.title);
    return index < 0
      ? field
      : {
          ...field,
          covers: finiteRange(block.steps.flatMap(({ values }) => finiteRange(values[index]) ?? [])),
        };
  });
});

const shownOf = remembering(
  (blocks: Block[], caseId: string | undefined, wanted: number | undefined): Shown => {
    const [shape] = blocksOf(blocks, 'shape', caseId);
    const [steps] = blocksOf(blocks, 'steps', caseId);
    const fields = fieldsOf(blocks, caseId);
    if (!shape) return { fields: [], deformations: [], arrows: [], diagrams: [] };
    if (steps && wanted !== undefined && wanted < steps.steps.length - 1) {
      const step = steps.steps[wanted];
      const then = { shape: shapeAt(shape, step), fields: fieldsAt(fields, steps, step) };
      const diagrams = diagramsOf(then.shape, then.fields);
      return { ...then, deformations: [motionTo(step, steps)], arrows: [], diagrams, steps, step: wanted };
    }
    return {
      shape,
      fields,
      deformations: deformationsOf(blocks, caseId),
      arrows: blocksOf(blocks, 'arrows', caseId),
      diagrams: diagramsOf(shape, fields),
      steps,
    };
  },
);

export function useShown(): Shown {
  const blocks = useResult(({ result }) => result?.blocks) ?? NO_BLOCKS;
  return shownOf(
    blocks,
    useCase(),
    useDisplay((display) => display.step),
  );
}

export interface Drawn {
  shape?: ShapeBlock;
  field?: FieldBlock;
  deformation?: DeformationBlock;
  arrows?: ArrowsBlock;
  diagram?: Diagram;
  /** How many times the deformation is enlarged. */
  scale?: number;
}

const scalesOverSteps = new WeakMap<StepsBlock, number>();

/** A vibration that could be enlarged by less than this is drawn to true scale. */
const WORTH_ENLARGING = 3;

function scaleOver(shape: ShapeBlock, block: StepsBlock): number {
  const least = (included: boolean): number =>
    Math.min(
      ...block.steps.slice(1).map((step) => visibleScale(shape, { ...motionTo(step, block), included })),
    );
  // Enlarged, a structure would seem to pass through what it touches.
  const vibrates = block.steps[0].time !== undefined && useApp.getState().model.contacts.length === 0;
  const enlarged = vibrates ? least(false) : 0;
  return enlarged >= WORTH_ENLARGING ? enlarged : least(true);
}

/** One scale serves all steps: that of the one which has moved most. */
function naturalScale(
  shape: ShapeBlock,
  deformation: DeformationBlock,
  block: StepsBlock | undefined,
): number {
  if (!block || !deformation.included) return visibleScale(shape, deformation);
  const scale = scalesOverSteps.get(block) ?? scaleOver(shape, block);
  scalesOverSteps.set(block, scale);
  return Number.isFinite(scale) ? scale : 1;
}

const drawnOf = remembering(
  (
    shown: Shown,
    symbol: string | null,
    fieldTitle: string | null | undefined,
    deformationTitle: string | null | undefined,
    arrowsTitle: string | null,
    chosenScale: number | undefined,
  ): Drawn => {
    const [diagram] = [symbol, shown.fields.find((one) => one.diagram?.unasked)?.diagram?.symbol].flatMap(
      (wanted) => shown.diagrams.find((one) => one.symbol === wanted && !isBlank(one)) ?? [],
    ) as (Diagram | undefined)[];
    const unlessDiagram = (title: string | null | undefined): string | null | undefined =>
      title === undefined && diagram ? null : title;
    const deformation = chosenFrom(shown.deformations, unlessDiagram(deformationTitle));
    return {
      ...(shown.shape && withTwistShown(shown.shape, deformation)),
      field: chosenFrom(shown.fields, unlessDiagram(fieldTitle)),
      arrows:
        shown.arrows.find(({ title }) => title === arrowsTitle) ??
        shown.arrows.find(({ unasked }) => unasked),
      diagram,
      scale:
        shown.shape &&
        deformation &&
        ((deformation.mode ? undefined : chosenScale) ?? naturalScale(shown.shape, deformation, shown.steps)),
    };
  },
);

/** What the views draw. Colours and deformation give way to a diagram, unless they were chosen after it. */
export function useDrawn(): Drawn {
  return drawnOf(
    useShown(),
    useDisplay((display) => display.diagram),
    useView((view) => view.field),
    useView((view) => view.deformation),
    useView((view) => view.arrows),
    useView((view) => view.deformationScale),
  );
}

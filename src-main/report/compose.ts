/** Puts a report together: a summary, the inputs, and a chapter for each analysis. */
import { modelShape } from '../../src-shared/drawing/modelShape.ts';
import { analysis } from '../../src-shared/model/analyses.ts';
import type { Model } from '../../src-shared/model/model.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { paragraph, TEXT_WIDTH, type Part, type ReportDocument } from './document.ts';
import { inputParts, kindLabel } from './inputs.ts';
import { outcomeParts } from './outcome.ts';
import { shapePicture } from './shapePicture.ts';

export interface ReportInput {
  model: Model;
  /** The project's name, which heads the report of a model without a title. */
  name: string;
  /** Withy's version. */
  version: string;
  /** Current results, by analysis. */
  outcomes: Map<string, Outcome>;
}

interface Chapter {
  title: string;
  parts: Part[];
}

function statusOf(outcome: Outcome | undefined): string {
  if (!outcome) return 'Not run';
  const { status, warnings } = outcome.result;
  if (status === 'failed') return 'Failed';
  return warnings.length === 0
    ? 'Solved'
    : `Solved, with ${warnings.length} warning${warnings.length > 1 ? 's' : ''}`;
}

function summary({ model, outcomes }: ReportInput): Part[] {
  const parts = model.description ? [paragraph(model.description)] : [];
  if (model.analyses.length === 0) return [...parts, paragraph('The model has no analyses.', 'note')];
  const rows = model.analyses.map((item) => [
    item.id,
    kindLabel(analysis, item),
    statusOf(outcomes.get(item.id)),
  ]);
  const failed = model.analyses
    .filter(({ id }) => outcomes.get(id)?.result.status === 'failed')
    .map(({ id }) => id);
  if (failed.length > 0)
    parts.push(paragraph(`Failed, and so without results: ${failed.join(', ')}.`, 'failure'));
  return [...parts, { kind: 'table', headings: ['Analysis', 'Type', 'Status'], rows }];
}

function inputs(model: Model): Chapter {
  const shape = modelShape(model);
  const parts = inputParts(model);
  if (shape.barIds.length > 0 || shape.faces) {
    const picture = shapePicture({ shape }, { width: TEXT_WIDTH, height: 220 });
    const elements = [...model.panels, ...model.solids].flatMap((mesh) => mesh.elements).length;
    const meshed = elements > 0 ? `, with ${elements} elements of panels and solids` : '';
    const caption = `The model as drawn: ${model.nodes.length} nodes and ${model.members.length} members${meshed}.`;
    parts.unshift({ kind: 'pictures', illustrations: [{ picture, caption }] });
  }
  return { title: 'Inputs', parts };
}

export function composeReport(input: ReportInput, date: Date): ReportDocument {
  const { model, outcomes } = input;
  const chapters = [
    inputs(model),
    ...model.analyses.map((item): Chapter => {
      const outcome = outcomes.get(item.id);
      const parts = [paragraph(`${kindLabel(analysis, item)}. ${statusOf(outcome)}.`, 'note')];
      return { title: item.id, parts: outcome ? [...parts, ...outcomeParts(item.id, outcome)] : parts };
    }),
  ];
  return {
    title: model.title || input.name,
    imprint: `Withy ${input.version} · ${date.toLocaleDateString('en-GB', { dateStyle: 'long' })}`,
    parts: [
      ...summary(input),
      ...chapters.flatMap(({ title, parts }, index): Part[] => [
        { kind: 'heading', level: 1, text: `${index + 1}. ${title}`, newPage: index > 0 && parts.length > 2 },
        ...parts,
      ]),
    ],
  };
}

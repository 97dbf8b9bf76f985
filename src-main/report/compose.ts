/** Puts a report together: a summary, the basis, the inputs, and a chapter for each analysis. */
import { modelShape } from '../../src-shared/drawing/modelShape.ts';
import { afterOf, analysis, type Analysis } from '../../src-shared/model/analyses.ts';
import { infoOf } from '../../src-shared/model/fields.ts';
import type { Model } from '../../src-shared/model/model.ts';
import { REPORT_SECTIONS, type ReportSection, type ReportSettings } from '../../src-shared/model/report.ts';
import { childSchema, variantLabel } from '../../src-shared/model/walk.ts';
import type { Figure } from '../../src-shared/results/blocks.ts';
import { figureValue } from '../../src-shared/results/figures.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { UNIT_SYSTEMS } from '../../src-shared/units/quantities.ts';
import { counted, inSentence } from '../../src-shared/wording.ts';
import { basisParts } from './basis.ts';
import { headlineFigures } from './cases.ts';
import { cuttingParts } from './cutting.ts';
import { paragraph, TEXT_WIDTH } from './document.ts';
import type { Chapter, Detail, Part, ReportDocument } from './document.ts';
import { assemble } from './frontMatter.ts';
import { itemTable, loadParts, modelParts } from './inputs.ts';
import { outcomeParts, warningParts } from './outcome.ts';
import { shapePicture } from './shapePicture.ts';
import { historyParts, type PlottedChart } from './histories.ts';
import { viewPart } from './views.ts';

export interface ReportInput {
  model: Model;
  /** The name of the file, which heads a report that has neither a title nor a project. */
  name: string;
  /** Withy's version, and the model's hash. */
  version: string;
  hash: string;
  /** Current results, by analysis. */
  outcomes: Map<string, Outcome>;
  /** What the model check finds amiss. */
  warnings: string[];
  settings: ReportSettings;
  /** The histories and spectra that the settings ask for. */
  histories?: PlottedChart[];
}

/** The summary gives this many of each analysis's headline values, and of its warnings. */
const [HEADLINES, WARNINGS] = [5, 6];

function statusOf(outcome: Outcome | undefined): string {
  if (!outcome) return 'Not run';
  const { status, warnings } = outcome.result;
  if (status === 'failed') return outcome.result.cutShort ? 'Cut short' : 'Failed';
  return warnings.length === 0 ? 'Solved' : `Solved, with ${counted(warnings.length, 'warning')}`;
}

const figuresIn = (outcome: Outcome | undefined): Figure[] =>
  outcome?.result.status === 'ok' ? headlineFigures(outcome) : [];

const isSame = (a: Figure, b: Figure): boolean => a.label === b.label && figureValue(a) === figureValue(b);

/** A verdict, or else the values that occur at some place, say most. Those that a stage left alone are not repeated. */
function headlines(outcome: Outcome | undefined, before: Outcome | undefined): string {
  const earlier = figuresIn(before);
  const figures = figuresIn(outcome).filter(
    (one, k) => k === 0 || !earlier.some((other) => isSame(one, other)),
  );
  const stresses = figures.filter(({ quantity }) => quantity === 'stress').slice(0, 1);
  const placed = typeof figures[0]?.value === 'string' ? [] : figures.filter(({ at }) => at !== undefined);
  const chosen = [
    ...new Set([...stresses, ...(placed.length > (earlier.length > 0 ? 0 : 1) ? placed : figures)]),
  ].slice(0, HEADLINES);
  return figures
    .filter((one) => chosen.includes(one))
    .map((one) => `${one.label}: ${figureValue(one)}${one.at === undefined ? '' : ` at ${one.at}`}`)
    .join('\n');
}

/** A check that is solved may still fail, and that must not be missed. */
function overloads(outcomes: ReadonlyMap<string, Outcome>): Part[] {
  return [...outcomes].flatMap(([id, outcome]) => {
    const over = figuresIn(outcome).find(
      ({ quantity, value }) => quantity === 'utilisation' && Number(value) > 1,
    );
    return over ? paragraph(`${id}: a utilisation of ${figureValue(over)} is above 1.`, 'failure') : [];
  });
}

function summary({ model, outcomes, warnings, settings }: ReportInput): Part[] {
  const left = (Object.entries(REPORT_SECTIONS) as [ReportSection, string][]).flatMap(([name, label]) =>
    settings.sections.includes(name) ? [] : label.toLowerCase(),
  );
  const omitted = [...left, ...settings.omit.map((id) => `the analysis “${id}”`)];
  const failed = [...outcomes].flatMap(([id, { result }]) =>
    result.status === 'failed' && !result.cutShort ? id : [],
  );
  const cut = [...outcomes].flatMap(([id, { result }]) => (result.cutShort ? id : []));
  const rows = model.analyses
    .filter(({ id }) => !settings.omit.includes(id))
    .map((item) => {
      const outcome = outcomes.get(item.id);
      const after = afterOf(item);
      const before = after === undefined ? undefined : outcomes.get(after);
      return [item.id, variantLabel(analysis, item), statusOf(outcome), headlines(outcome, before)];
    });
  const headings = ['Analysis', 'Type', 'Status', 'Headline values'];
  return [
    ...(failed.length > 0
      ? [paragraph(`Failed, and so without results: ${failed.join(', ')}.`, 'failure')]
      : []),
    ...overloads(outcomes),
    ...(cut.length > 0
      ? [paragraph(`Cut short, and so without final results: ${cut.join(', ')}.`, 'failure')]
      : []),
    rows.length > 0
      ? { kind: 'table', headings, rows, widest: [80, 70, 60], fill: true }
      : paragraph('This report has no analyses.', 'note'),
    ...warningParts(warnings, 'Model'),
    ...[...outcomes].flatMap(([id, { result }]) => warningParts(result.warnings, id, WARNINGS)),
    ...(omitted.length > 0 ? [paragraph(`Left out of this report: ${omitted.join('; ')}.`, 'note')] : []),
  ];
}

function modelPicture(model: Model): Part[] {
  const shape = modelShape(model);
  if (shape.barIds.length === 0 && !shape.faces) return [];
  const picture = shapePicture({ shape }, { width: TEXT_WIDTH, height: 240 });
  const elements = [...model.panels, ...model.solids].flatMap((mesh) => mesh.elements).length;
  const meshed = elements > 0 ? `, with ${counted(elements, 'element')} of panels and solids` : '';
  const caption = `The model as drawn: ${counted(model.nodes.length, 'node')} and ${counted(model.members.length, 'member')}${meshed}.`;
  return [{ kind: 'pictures', illustrations: [{ picture, caption }] }];
}

function analysisChapter(item: Analysis, { outcomes, settings }: ReportInput, detail: Detail): Chapter {
  const [outcome, kind] = [outcomes.get(item.id), variantLabel(analysis, item)];
  const tag = childSchema(analysis, item, 'type');
  const statement = tag && infoOf(tag).help;
  const after = afterOf(item);
  const start = after === undefined ? '' : ` It comes after “${after}”.`;
  return {
    title: item.id === kind ? kind : `${item.id}: ${inSentence(kind)}`,
    newPage: outcome?.result.status === 'ok',
    parts: [
      paragraph(`${statusOf(outcome)}.${start}`, 'note'),
      ...(statement ? [paragraph(`Method. ${statement}`)] : []),
      ...outcomeParts(outcome, itemTable('Settings', analysis, item), detail, settings.cases === 'all'),
    ],
  };
}

export function composeReport(input: ReportInput, detail: Detail, date: Date): ReportDocument {
  const { model, outcomes, settings, hash } = input;
  const analyses = model.analyses.filter(({ id }) => !settings.omit.includes(id));
  const printed = new Map([...outcomes].filter(([id]) => !settings.omit.includes(id)));
  const chapter = (name: ReportSection, parts: () => Part[], newPage = false): Chapter[] =>
    settings.sections.includes(name) ? [{ title: REPORT_SECTIONS[name], parts: parts(), newPage }] : [];
  const chapters = [
    ...chapter('summary', () => summary(input)),
    ...chapter('basis', () => basisParts(model, printed)),
    ...chapter('model', () => [...modelPicture(model), ...modelParts(model, detail)]),
    ...chapter('loads', () => loadParts(model, detail)),
    ...(settings.sections.includes('results')
      ? analyses.map((one) => analysisChapter(one, input, detail))
      : []),
    ...chapter(
      'views',
      () => [
        ...settings.views.map((view) => viewPart(view, model, outcomes)),
        ...(input.histories ?? []).flatMap(historyParts),
      ],
      true,
    ),
    ...chapter('fabrication', () => cuttingParts(model, printed, settings.paper, detail), true),
  ];
  const head = {
    title: model.title || settings.project || input.name,
    description: model.description,
    version: input.version,
    date,
    facts: [
      ['Units', UNIT_SYSTEMS[settings.units ?? 'metric']],
      ['Model SHA-256', hash],
    ],
    mark: `Model ${hash.slice(0, 12)}`,
  };
  return assemble(
    head,
    settings,
    chapters.filter(({ parts }) => parts.length > 0),
  );
}

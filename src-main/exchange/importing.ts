/** Reads foreign files and joins them to a model. The window and `withy convert` both come through here. */
import { readFileSync, statSync } from 'node:fs';
import { LIMITS, pastLimit } from '../../src-shared/limits.ts';
import {
  DEFAULT_ARC_ANGLE,
  DEFAULT_TOLERANCE,
  IMPORT_LABELS,
  type ImportOptions,
} from '../../src-shared/exchange.ts';
import type { LayerChoice, Note } from '../../src-shared/exchange.ts';
import { emptyDocument, type ModelDocument } from '../../src-shared/model/model.ts';
import { checkForm } from '../../src-shared/model/validate.ts';
import { withItems } from '../../src-shared/modelling/copy.ts';
import { withCrossingsJoined } from '../../src-shared/modelling/crossings.ts';
import { isFlat, withPlane } from '../../src-shared/modelling/draw.ts';
import { twinsOf } from '../../src-shared/modelling/merge.ts';
import { listsOf, positionsOf, SAME_PLACE, tidyPoint } from '../../src-shared/modelling/part.ts';
import { didYouMean } from '../../src-shared/suggest.ts';
import { Refusal } from '../errors.ts';
import { accessing } from '../files.ts';
import type { Imported, InputFile } from './contract.ts';
import { READERS, type ReaderFormat } from './formats.ts';
import { mergeDocuments, type Part } from './merge.ts';
import { withSurface } from './shellOnSurface.ts';

export interface Joined {
  /** Yet to be checked as a whole. */
  document: ModelDocument;
  notes: Note[];
  layers: LayerChoice[];
}

const readerFor = (name: string): ReaderFormat | undefined =>
  READERS.find(({ extensions }) => extensions.some((ending) => name.toLowerCase().endsWith(`.${ending}`)));

export function unknownEnding(name: string, endings: readonly string[]): Refusal {
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' });
  return new Refusal(
    `${name}: The name must end in ${list.format(new Set(endings.map((ending) => `.${ending}`)))}.`,
  );
}

export const readInput = (path: string, name = path): InputFile =>
  accessing('read', path, () => {
    if (statSync(path).size > LIMITS.importMegabytes * 1e6)
      throw new Refusal(`${name} has ${pastLimit(LIMITS.importMegabytes, 'MB')} for an import.`);
    return { name, bytes: readFileSync(path) };
  });

/** An option that no input honours would be ignored without a word. */
function checkOptions(formats: readonly ReaderFormat[], options: ImportOptions): void {
  for (const key of Object.keys(IMPORT_LABELS) as (keyof ImportOptions)[]) {
    if (options[key] !== undefined && !formats.some((format) => format.options.includes(key)))
      throw new Refusal(`"${IMPORT_LABELS[key]}" does not apply to these files.`);
  }
  const { tolerance = 0, arcAngle = DEFAULT_ARC_ANGLE, spacing = 1 } = options;
  if (!(tolerance >= 0 && tolerance < 1))
    throw new Refusal('The merge tolerance must be 0 or more, and below 1 m.');
  if (!(arcAngle > 0.0174 && arcAngle < 1.571))
    throw new Refusal('A curve can turn by 1° to 90° along one member.');
  if (!(spacing > 0)) throw new Refusal('The lath spacing must be greater than 0.');
  try {
    new TextDecoder(options.encoding);
  } catch {
    throw new Refusal(`There is no encoding "${options.encoding}". One that Withy knows is windows-1251.`);
  }
}

async function readAll(
  files: readonly InputFile[],
  options: ImportOptions,
): Promise<(Imported & { name: string })[]> {
  const formats = files.map(({ name, bytes }) => {
    const format = readerFor(name);
    if (!format)
      throw unknownEnding(name, ['withy', 'json', ...READERS.flatMap(({ extensions }) => extensions)]);
    if (bytes.length === 0) throw new Refusal(`${name} is empty.`);
    return format;
  });
  checkOptions(formats, options);
  const read = [];
  for (const format of new Set(formats)) {
    const own = files.filter((_, i) => formats[i] === format);
    const reader = await format.load();
    for (const batch of format.singly ? own.map((file) => [file]) : [own])
      read.push({ ...(await reader(batch, options)), name: batch.map(({ name }) => name).join(' + ') });
  }
  return read;
}

/** Drawn items take free ids, and their nodes join those of the model that lie within the tolerance. */
function withDrawn(
  given: ModelDocument,
  items: Imported['document'],
  options: ImportOptions,
  notes: Note[],
): ModelDocument {
  const { nodes = [], members = [] } = items;
  if (members.length === 0) return given;
  // The ids of the two lists may overlap, so the new ones are told apart by a mark that nobody can type.
  const loose = nodes.map(({ id, at }) => ({ id: `\0${id}`, at }));
  const twins = twinsOf(
    given.nodes ?? [],
    loose,
    Math.max(SAME_PLACE, options.tolerance ?? DEFAULT_TOLERANCE),
  );
  const old = positionsOf(given);
  const taken = new Set<string>();
  const snapped = nodes.map((node) => {
    const [twin] = twins.get(`\0${node.id}`) ?? [];
    if (twin === undefined || taken.has(twin)) return node;
    taken.add(twin);
    return { ...node, at: tidyPoint(old.get(twin) ?? node.at) };
  });
  const added = withItems(given, { ...items, nodes: snapped });
  const doubles = members.length - added.part.members.length;
  if (doubles > 0)
    notes.push({ kind: 'skipped', text: `${doubles} of the lines, where the model has members already.` });
  const { document } = options.splitCrossings
    ? withCrossingsJoined(added.document, added.part.members)
    : added;
  if (!document.plane || isFlat(document)) return document;
  notes.push({
    kind: 'assumed',
    text: 'The model leaves its plane, and is now a space frame. Check its supports.',
  });
  return withPlane(document, false);
}

/** Joins the files to `parts`. Items with ids of their own may refer to each other, and clash if they share one. */
export async function joinFiles(
  parts: readonly Part[],
  files: readonly InputFile[],
  options: ImportOptions,
): Promise<Joined> {
  const read = await readAll(files, options);
  const notes = read.flatMap(({ name, notes: own }) =>
    own.map(({ kind, text }) => ({ kind, text: read.length > 1 ? `${name}: ${text}` : text })),
  );
  const layers = [
    ...new Map(read.flatMap((one) => one.layers ?? []).map((layer) => [layer.name, layer])).values(),
  ];
  const names = layers.map(({ name }) => name);
  const missing = options.layers?.find(
    (layer) => !names.some((name) => name.toLowerCase() === layer.toLowerCase()),
  );
  if (missing !== undefined)
    throw new Refusal(`Nothing is drawn on a layer "${missing}".${didYouMean(missing, names)}`);

  const empty = read.find(
    ({ document, surface, drawn }) => drawn && !surface && listsOf(document).length === 0,
  );
  if (empty && !(options.layers && read.some(({ document, surface }) => surface ?? document.members))) {
    const skipped = empty.notes
      .filter(({ kind }) => kind === 'skipped')
      .map(({ text }) => `Skipped: ${text}`);
    throw new NothingToRead(
      [`${empty.name} has no lines, curves or faces to read.`, ...skipped].join('\n'),
      layers,
    );
  }
  const named = read
    .filter(({ drawn }) => !drawn)
    .map(({ name, document }) => ({ name, document: { ...emptyDocument(), ...document } }));
  // A fault of form is named before the parts are joined, which takes their form for granted.
  for (const { document } of named) checkForm(document);
  const merged = [...parts, ...named];
  let document = merged.length > 0 ? (mergeDocuments(merged) as ModelDocument) : emptyDocument();
  for (const one of read) if (one.drawn) document = withDrawn(document, one.document, options, notes);

  const surfaces = read.flatMap(({ surface }) => surface ?? []);
  if (options.gridShell !== undefined && surfaces.length !== 1)
    throw new NothingToRead(
      `The grid shell "${options.gridShell}" takes one surface, and the files hold ${surfaces.length}.`,
      layers,
    );
  for (const surface of surfaces) document = withSurface(document, surface, options, notes);
  return { document, notes, layers };
}

/** A refusal that another choice of layers may mend. */
export class NothingToRead extends Refusal {
  readonly layers: LayerChoice[];

  constructor(message: string, layers: LayerChoice[]) {
    super(message);
    this.layers = layers;
  }
}

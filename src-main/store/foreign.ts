/**
 * What a result from another computer must pass to be looked at. Its numbers cannot be checked, only its form: each
 * count that a view loops over must be that of an array which the file really holds.
 */
import { z } from 'zod';
import { LIMITS } from '../../src-shared/limits.ts';
import { isRecord } from '../../src-shared/model/problems.ts';
import type { Block } from '../../src-shared/results/blocks.ts';
import { unitOf, type Quantity } from '../../src-shared/units/quantities.ts';
import type { Encoded } from '../../src-shared/wire.ts';

/** Of lists and objects, outside typed arrays. */
const MOST_ENTRIES = 20_000_000;

const { array, looseObject: object } = z;
const [text, number] = [z.string(), z.custom<number>((value) => typeof value === 'number')];
const listOf = <Item>(kind: string): z.ZodType<Item[]> =>
  z.custom<Item[]>((list) => Array.isArray(list) && list.every((item) => typeof item === kind));
const [texts, list] = [listOf<string>('string'), listOf<number>('number')];
const numbers = z.custom<Float64Array>((value) => ArrayBuffer.isView(value));
const count = z
  .int()
  .min(0)
  .max(LIMITS.timeSteps + 1);
const quantity = text.refine((name) => typeof unitOf(name as Quantity)?.size === 'number');
const axis = object({ label: text, quantity });
const figures = array(object({ label: text, value: z.union([number, text]), quantity: quantity.optional() }));

const below = (indices: Float64Array, end: number): boolean =>
  indices.every((index) => index >= 0 && index < end);

const shape = object({
  nodeIds: texts,
  positions: numbers,
  supports: numbers,
  barIds: texts,
  barOwners: texts,
  barNodes: numbers,
  barOutlines: numbers,
  outlines: array(array(list)),
  firstStation: numbers,
  points: numbers,
  ups: numbers,
  faces: object({ ids: texts, owners: texts, nodes: numbers }).optional(),
}).refine(
  ({ nodeIds, barNodes, firstStation, points }) =>
    below(barNodes, nodeIds.length) &&
    below(firstStation, points.length / 3 + 1) &&
    firstStation.every((first, bar) => bar === 0 || first >= firstStation[bar - 1]),
);

const map = object({
  x: axis,
  y: axis,
  quantity,
  columns: count.min(1),
  rows: count.min(1),
  xs: numbers,
  ys: numbers,
  values: numbers,
  steps: object({ axis, at: list, values: array(numbers), shown: count }).optional(),
}).refine(({ columns, rows, values }) => columns * rows === values.length);

/** Without a form, a kind is not shown: an edit is not offered on the word of a file. */
const FORMS: Record<Block['kind'], z.ZodType | undefined> = {
  figures: object({ figures }),
  shape,
  field: object({ quantity, on: text, values: numbers }),
  deformation: object({ nodes: numbers, stations: numbers }),
  arrows: object({ quantity, nodes: numbers, vectors: numbers }),
  curve: object({ x: axis, y: axis, series: array(object({ label: text, x: list, y: list })) }),
  steps: object({
    fields: texts,
    steps: array(
      object({
        label: text,
        figures: figures.optional(),
        positions: numbers,
        points: numbers,
        values: array(numbers),
      }),
    ),
  }),
  recording: object({
    id: text,
    nodeIds: texts,
    supported: list,
    barIds: texts,
    rows: count,
    partRows: z.int().min(1),
    bandWidth: z.int().min(1),
  }),
  table: object({
    columns: array(
      z.union([object({ label: text, quantity, values: numbers }), object({ label: text, values: texts })]),
    ),
  }),
  map,
  mat: object({ laths: array(object({ id: text, start: list, end: list, length: number, holes: list })) }),
  proposal: undefined,
};

const titled = object({ title: text, case: text.optional() });

/** Nothing, if they are malformed. Kinds that this Withy does not know are left out. */
export function foreignBlocks(stored: Encoded<unknown>): Block[] | undefined {
  let blocks: unknown;
  try {
    blocks = stored.decoded(MOST_ENTRIES);
  } catch {
    return undefined;
  }
  if (!Array.isArray(blocks) || !blocks.every(isRecord)) return undefined;
  const forms = new Map<unknown, z.ZodType | undefined>(Object.entries(FORMS));
  const shown = blocks.filter(({ kind }) => forms.get(kind));
  const isSound = (block: Record<string, unknown>): boolean =>
    z.validate(titled, block) && z.validate(forms.get(block.kind) as z.ZodType, block);
  return shown.every(isSound) ? (shown as unknown as Block[]) : undefined;
}

const ending = z.object({
  status: z.enum(['ok', 'failed']),
  message: text.optional(),
  cutShort: z.object({ time: z.number(), duration: z.number() }).optional(),
  warnings: texts,
  seconds: z.number(),
});

/** Nothing, if it is malformed. */
export function foreignEnding(summary: string): z.output<typeof ending> | undefined {
  try {
    return ending.parse(JSON.parse(summary));
  } catch {
    return undefined;
  }
}

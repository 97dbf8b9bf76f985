/** The back end's edge: whatever a window sends is checked here before the workspace sees it. */
import { z } from 'zod';
import { editSchema } from '../../src-shared/commands/schema.ts';
import { LENGTH_UNITS, SUBJECTS, type LengthUnit, type Subject } from '../../src-shared/exchange.ts';
import { historyChart } from '../../src-shared/model/historyChart.ts';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { isRecord, ModelError } from '../../src-shared/model/problems.ts';
import type { Failure, Method, Reply, Requests } from '../../src-shared/protocol.ts';
import { encode, type Encoded } from '../../src-shared/wire.ts';
import { messageOf } from '../../src-shared/wording.ts';
import { isRefusal, Refusal } from '../errors.ts';
import { themeSchema, unitsSchema } from './home.ts';

export type ArgumentOf<Name extends Method> = Parameters<Requests[Name]>[0];

type AnswerTo<Name extends Method> = ReturnType<Requests[Name]>;

export type Handlers = {
  [Name in Method]: (
    argument: ArgumentOf<Name>,
  ) => AnswerTo<Name> | Encoded<AnswerTo<Name>> | Promise<AnswerTo<Name>>;
};

const nothing = z.undefined();
const path = z.string().min(1);
const file = z.strictObject({ path });

const bytes = z.instanceof(Uint8Array);
const lengthUnit = z.enum(Object.keys(LENGTH_UNITS) as LengthUnit[]);

const importRequest = z.strictObject({
  files: z.array(z.union([file, z.strictObject({ name: path, bytes })])).min(1),
  options: z
    .strictObject({
      lengthUnit,
      up: z.enum(['y', 'z']),
      encoding: z.string(),
      tolerance: z.number(),
      arcAngle: z.number(),
      layers: z.array(z.string()),
      splitCrossings: z.boolean(),
      gridShell: z.string(),
      spacing: z.number(),
    })
    .partial(),
  newProject: z.boolean().optional(),
});

const exportChoice = z
  .strictObject({
    format: z.string(),
    subject: z.enum(Object.keys(SUBJECTS) as Subject[]),
    analysis: z.string(),
    case: z.string(),
    table: z.string(),
    lengthUnit,
    load: z.string(),
  })
  .partial();

const ARGUMENTS: { [Name in Method]: z.ZodType<ArgumentOf<Name>> } = {
  state: nothing,
  // The workspace checks the document as a model, which gives better messages.
  newProject: z.strictObject({
    example: z.string().optional(),
    document: z.custom<ModelDocument>().optional(),
  }),
  open: file,
  saveAs: file,
  close: nothing,
  edit: editSchema,
  undo: nothing,
  redo: nothing,
  history: nothing,
  travel: z.strictObject({ step: z.number().int().nonnegative() }),
  run: z.strictObject({ analyses: z.array(z.string()), fromLast: z.boolean().optional() }),
  cancel: nothing,
  blocks: z.strictObject({ analysis: z.string(), hash: z.string() }),
  result: z.strictObject({ analysis: z.string(), hash: z.string() }),
  plotHistory: z.strictObject({ chart: historyChart, whole: z.boolean().optional() }),
  export: file,
  previewReport: nothing,
  formats: nothing,
  previewImport: importRequest,
  import: importRequest,
  readRecord: z.strictObject({ path, accelerations: z.boolean() }),
  exportAs: z.strictObject({ path, choice: exportChoice }),
  savePicture: z.strictObject({ path, bytes }),
  changeSettings: z.strictObject({ theme: themeSchema.optional(), units: unitsSchema.optional() }),
  chooseFile: z.strictObject({
    mode: z.enum(['open', 'save']),
    title: z.string(),
    extensions: z.array(z.string()),
    name: z.string().optional(),
  }),
  listFolder: z.strictObject({ path: path.optional() }),
  quit: nothing,
};

function call<Name extends Method>(handlers: Handlers, method: Name, argument: unknown): unknown {
  if (!Object.hasOwn(ARGUMENTS, method)) throw new Refusal(`There is no request "${method}".`);
  const parsed = ARGUMENTS[method].safeParse(argument);
  if (!parsed.success)
    throw new Refusal(`The request "${method}" is malformed.\n${z.prettifyError(parsed.error)}`);
  return handlers[method](parsed.data);
}

function failureOf(error: unknown): Failure {
  if (error instanceof ModelError) return { message: error.message, problems: error.problems };
  if (isRefusal(error)) return { message: error.message };
  console.error(error);
  return { message: `Withy met a fault of its own: ${messageOf(error)}` };
}

/** Never rejects. A message without an id is no request, and gets no reply. */
export async function answer(handlers: Handlers, request: unknown): Promise<Reply | undefined> {
  if (!isRecord(request) || typeof request.id !== 'number') return undefined;
  const { id, method, argument } = request;
  try {
    return { id, value: await call(handlers, String(method) as Method, argument) };
  } catch (error) {
    return { id, failure: failureOf(error) };
  }
}

/** A reply that cannot be encoded becomes a failure, so that the window is not left waiting. */
export function replyBytes(reply: Reply): Uint8Array {
  try {
    return encode(reply);
  } catch (error) {
    return encode({ id: reply.id, failure: failureOf(error) });
  }
}

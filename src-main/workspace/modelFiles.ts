/** Models and reports as files, each known by its extension. Heavy modules load only when a file needs them. */
import { parse } from 'node:path';
import type { Model, ModelDocument } from '../../src-shared/model/model.ts';
import { ModelError } from '../../src-shared/model/problems.ts';
import { checkForm, resolveModel } from '../../src-shared/model/validate.ts';
import { Refusal } from '../errors.ts';
import { formatJson, readJson } from '../exchange/json.ts';
import type { Part } from '../exchange/merge.ts';
import { extensionOf, writeWhole } from '../files.ts';
import type { Access } from '../store/database.ts';
import type { ProjectFile } from '../store/projectFile.ts';
import { defaultHome } from './home.ts';

export const MODEL_FORMATS = ['withy', 'json'] as const;
export const REPORT_FORMATS = ['pdf', 'html'] as const;

export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((candidate) => candidate === extensionOf(path));
  if (format) return format;
  throw new Refusal(`${path}: The name must end in ${formats.map((ending) => `.${ending}`).join(' or ')}.`);
}

export const isModelFile = (path: string): boolean =>
  MODEL_FORMATS.some((format) => format === extensionOf(path));

export const stemOf = (path: string): string => parse(path).name;

/** Runs `action`, and names the file in any fault that it finds in a model. */
export function inFile<Value>(name: string, action: () => Value): Value {
  const fail = (error: unknown): never => {
    if (error instanceof ModelError) {
      error.message = `${name}:${error.problems.length > 1 ? '\n' : ' '}${error.message}`;
    }
    throw error;
  };
  try {
    const value = action();
    return value instanceof Promise ? (value.catch(fail) as Value) : value;
  } catch (error) {
    return fail(error);
  }
}

export interface ModelSource {
  document: ModelDocument;
  model: Model;
  /** Open, if the model came from a project. The caller closes it. */
  file?: ProjectFile;
}

export function readJsonModel(path: string): ModelSource {
  const document = readJson(path);
  return { model: inFile(path, () => resolveModel(document)), document: document as ModelDocument };
}

export async function openModel(path: string, access: Access): Promise<ModelSource> {
  if (formatOf(path, MODEL_FORMATS) === 'json') return readJsonModel(path);
  const { ProjectFile } = await import('../store/projectFile.ts');
  const file = inFile(path, () => new ProjectFile(path, access, defaultHome()));
  return { document: file.document, model: file.model, file };
}

/** Only its form is checked here, because it may refer to items in the other inputs. */
export function asPart(name: string, document: unknown): Part {
  inFile(name, () => checkForm(document));
  return { name, document: document as ModelDocument };
}

export async function readPart(path: string): Promise<Part> {
  if (formatOf(path, MODEL_FORMATS) === 'json') return asPart(path, readJson(path));
  const { ProjectFile } = await import('../store/projectFile.ts');
  const document = ProjectFile.readModel(path);
  inFile(path, () => resolveModel(document));
  return { name: path, document: document as ModelDocument };
}

export async function writeModel(path: string, document: ModelDocument): Promise<void> {
  if (formatOf(path, MODEL_FORMATS) === 'json') return writeWhole(path, formatJson(document));
  const { ProjectFile } = await import('../store/projectFile.ts');
  ProjectFile.write(path, document);
}

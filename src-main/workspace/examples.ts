/** The models that the start page offers. An example's id is the name of its file. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import type { AppState } from '../../src-shared/protocol.ts';
import { didYouMean } from '../../src-shared/suggest.ts';
import { Refusal } from '../errors.ts';
import { readJson } from '../exchange/json.ts';
import { extensionOf } from '../files.ts';
import { EXAMPLES_FOLDER } from '../installation.ts';
import { stemOf } from './modelFiles.ts';

const exampleIds = (): string[] =>
  readdirSync(EXAMPLES_FOLDER)
    .filter((name) => extensionOf(name) === 'json')
    .map(stemOf)
    .sort();

export function readExample(id: string): ModelDocument {
  const ids = exampleIds();
  if (!ids.includes(id)) throw new Refusal(`There is no example "${id}".${didYouMean(id, ids)}`);
  return readJson(join(EXAMPLES_FOLDER, `${id}.json`)) as ModelDocument;
}

/** Grid shells come first. */
export function listExamples(): AppState['examples'] {
  return exampleIds()
    .map((id) => ({ id, document: readExample(id) }))
    .sort((a, b) => Number(!a.document.gridShells) - Number(!b.document.gridShells))
    .map(({ id, document: { title = id, description = '' } }) => ({ id, title, description }));
}

/** What "What stays" in docs/format.md promises. The results of studies are held in studies.test.ts. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../src-main/installation.ts';
import { readPart, writeModel } from '../../src-main/workspace/modelFiles.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { scratch } from '../scratch.ts';
import { commandNames, modelNames, scriptNames } from './names.ts';
import { lost, promised } from './promised.ts';

test('no public name is gone, and no default has changed', () => {
  const present = [...modelNames(), ...commandNames(), ...scriptNames()];
  expect(lost(present, (name) => !name.startsWith('study '))).toEqual([]);
});

test('the manual names every key of the model and the results, and every flag', () => {
  const folder = join(ROOT, 'docs');
  const pages = readdirSync(folder).filter((name) => name.endsWith('.md'));
  const text = pages.map((name) => readFileSync(join(folder, name), 'utf8')).join('\n');
  const words = new Set(
    text.match(/```.*?```|`[^`]*`/gs).flatMap((code) => code.match(/--[\w-]+|\$?\w+/g) ?? []),
  );
  const isMissing = (name) => {
    const word = /^(?:(?:model|results)\S*\.|withy .*?(?=--))([\w$-]+)$/.exec(name)?.[1];
    return word !== undefined && !words.has(word);
  };
  expect(promised().filter(isMissing)).toEqual([]);
});

// Never edit this model: it stands for the files that users have. A later version gets one of its own.
test.each(['version-1.json'])('%s opens, and comes back whole from a project', async (name) => {
  const path = join(import.meta.dirname, name);
  const written = JSON.parse(readFileSync(path, 'utf8'));
  const { document } = await readPart(path);
  expect(resolveModel(document)).toMatchObject(written);

  const at = scratch();
  await writeModel(at('a.withy'), document);
  await writeModel(at('a.json'), (await readPart(at('a.withy'))).document);
  expect(JSON.stringify(JSON.parse(readFileSync(at('a.json'), 'utf8')))).toBe(JSON.stringify(written));
});

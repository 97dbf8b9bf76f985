/** `withy convert`. */
import { modelSchema, type ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { Refusal } from '../errors.ts';
import { readJson } from '../exchange/json.ts';
import { mergeDocuments, type Part } from '../exchange/merge.ts';
import { checkOutput } from '../files.ts';
import { formatOf, inFile, MODEL_FORMATS, openModel, writeModel } from '../workspace/modelFiles.ts';

/** Only its form is checked here, because it may refer to items in the other inputs. */
async function readPart(name: string): Promise<Part> {
  if (formatOf(name, MODEL_FORMATS) === 'json') {
    const document = readJson(name);
    if (!modelSchema.safeParse(document).success) inFile(name, () => resolveModel(document));
    return { name, document: document as ModelDocument };
  }
  const { document, file } = await openModel(name, 'read');
  file?.close();
  return { name, document };
}

export async function convert(files: string[]): Promise<void> {
  if (files.length < 2) throw new Refusal('convert needs an input and an output: withy convert IN... OUT');
  const inputs = files.slice(0, -1);
  const output = files[inputs.length];
  formatOf(output, MODEL_FORMATS);
  checkOutput(output, inputs);
  const parts: Part[] = [];
  for (const input of inputs) parts.push(await readPart(input));
  const document = mergeDocuments(parts);
  inFile(inputs.join(' + '), () => resolveModel(document));
  await writeModel(output, document as ModelDocument);
  console.log(`Wrote ${output}.`);
}

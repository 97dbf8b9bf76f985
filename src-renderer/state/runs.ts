/** Starting analyses. */
import { client } from '../connection/client.ts';
import { formFindingOf, withFormFinding } from '../editing/recipes.ts';
import { useApp } from './app.ts';
import { edit, hasRefusedChange, inTurn } from './edits.ts';
import { shellIn, showAnalysis, SUMMARY_TAB, useView } from './view.ts';

/** Waits for edits under way. A form that shows values which the model lacks must not seem to be solved. */
export async function settleEdits(): Promise<void> {
  if (await inTurn(hasRefusedChange))
    throw new Error('The last change was refused. Correct it or discard it first, in the inspector.');
}

/** Runs analyses and shows one of them. */
export async function run(analyses: string[], shown: string): Promise<void> {
  showAnalysis(shown);
  useView.setState({ tab: SUMMARY_TAB });
  await client.call('run', { analyses });
}

/** The id of the present grid shell's form finding, which is added if it has none. */
export async function ensureFormFinding(): Promise<string | undefined> {
  const shell = shellIn(useApp.getState().model, useView.getState());
  if (!shell) return undefined;
  await edit('Add form finding', (document) => withFormFinding(document, shell.id));
  return formFindingOf(useApp.getState().model, shell.id);
}

export async function formFind(): Promise<void> {
  await settleEdits();
  const analysis = await ensureFormFinding();
  if (analysis !== undefined) await run([analysis], analysis);
}

/** Copies nodes and members to the clipboard as a model of their own, and pastes one. */
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { extracted } from '../../src-shared/modelling/copy.ts';
import { documentOf, useApp } from '../state/app.ts';
import { inTurn } from '../state/edits.ts';
import { desk, selectedPart, start } from './desk.ts';
import { pasteTool } from './drawTools.ts';

/** What was last copied here, for where the system's clipboard is closed to the window. */
let copied = '';

export async function copy(): Promise<void> {
  copied = await inTurn(() => JSON.stringify(extracted(documentOf(useApp.getState()), selectedPart())));
  await navigator.clipboard.writeText(copied).catch(() => {});
}

export async function paste(): Promise<void> {
  const text = await navigator.clipboard.readText().catch(() => copied);
  let pasted: ModelDocument;
  try {
    pasted = JSON.parse(text) as ModelDocument;
  } catch {
    throw new Error('The clipboard holds no nodes or members. Select some and copy them first.');
  }
  const { nodes, members } = resolveModel(pasted);
  start(
    pasteTool(
      desk,
      extracted(pasted, { nodes: nodes.map(({ id }) => id), members: members.map(({ id }) => id) }),
    ),
  );
}

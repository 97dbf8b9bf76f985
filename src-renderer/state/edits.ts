/**
 * Sends the user's changes to the back end, one at a time, each worked out on the document that the last one
 * left. What a form's change is refused for stays in a draft, so that a second change can mend it.
 */
import { create } from 'zustand';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import type { Problem } from '../../src-shared/model/problems.ts';
import { client, Refusal } from '../connection/client.ts';
import { commandsBetween, type Change } from '../editing/documents.ts';
import { documentOf, useApp } from './app.ts';
import { attempt } from './notices.ts';
import { useView } from './view.ts';

export interface Draft {
  label: string;
  change: Change;
  problems: readonly Problem[];
}

export const useDraft = create<{ draft: Draft | null }>(() => ({ draft: null }));

export const discardDraft = (): void => useDraft.setState({ draft: null });

let complaints = 0;

/** Counts a field whose text was not taken, until the function that this returns is called. */
export function holdComplaint(): () => void {
  complaints++;
  return () => void complaints--;
}

/** Whether a form shows something that the project does not hold. */
export const hasRefusedChange = (): boolean => complaints > 0 || useDraft.getState().draft !== null;

let queue: Promise<unknown> = Promise.resolve();

/** Runs `task` once every change that was asked for before it has been answered. */
export function inTurn<Value>(task: () => Value | Promise<Value>): Promise<Value> {
  const turn = queue.then(task);
  queue = turn.catch(() => {});
  return turn;
}

async function send(label: string, change: Change, gesture?: string): Promise<void> {
  const before: ModelDocument = documentOf(useApp.getState());
  const commands = commandsBetween(before, change(before));
  if (commands.length > 0) await client.call('edit', { label, commands, ...(gesture && { gesture }) });
}

/** One undo step, or a part of the step of a `gesture`. Rejects with the refusal, if there is one. */
export const edit = (label: string, change: Change, gesture?: string): Promise<void> =>
  inTurn(() => send(label, change, gesture));

/** A change from a form, together with any that was refused before it. */
export function propose(label: string, latest: Change): void {
  const { selection } = useView.getState();
  attempt(() =>
    inTurn(async () => {
      const { draft } = useDraft.getState();
      const change: Change = draft ? (document) => latest(draft.change(document)) : latest;
      try {
        await send(draft?.label ?? label, change);
        discardDraft();
      } catch (error) {
        // Once the form has gone, the refusal has no field to stand at.
        if (!(error instanceof Refusal) || useView.getState().selection !== selection) throw error;
        const problems =
          error.problems.length > 0 ? error.problems : [{ path: [], place: '', cause: error.message }];
        useDraft.setState({ draft: { label: draft?.label ?? label, change, problems } });
      }
    }),
  );
}

useApp.subscribe((app, before) => {
  if (app.opened !== before.opened) discardDraft();
});
useView.subscribe((view, before) => {
  if (view.selection !== before.selection) discardDraft();
});

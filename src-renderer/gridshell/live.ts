/** Live: the form is found again whenever an edit has put it out of date. */
import { client } from '../connection/client.ts';
import type { Change } from '../editing/documents.ts';
import { formFindingOf } from '../editing/recipes.ts';
import { documentOf, summaryOf, useApp } from '../state/app.ts';
import { edit, inTurn } from '../state/edits.ts';
import { reportFailure } from '../state/notices.ts';
import { ensureFormFinding } from '../state/runs.ts';
import { shellIn, showAnalysis, useView } from '../state/view.ts';

/** The document that the live run under way was started on. */
let solving: unknown;
let dragging = false;

/**
 * During a drag a run is left to finish, and the next takes the newest value: starting afresh on every move
 * would never get beyond the first iterations. Otherwise the new run takes the place of the old.
 */
async function catchUp(): Promise<void> {
  const [app, view] = [useApp.getState(), useView.getState()];
  const shell = view.live ? shellIn(app.model, view) : undefined;
  const analysis = shell && formFindingOf(app.model, shell.id);
  const document = documentOf(app);
  if (analysis === undefined || summaryOf(app, analysis)?.current) return;
  if (solving === document || (solving && dragging)) return;
  solving = document;
  showAnalysis(analysis);
  const { cancelled } = await client.call('run', { analyses: [analysis], fromLast: true }).finally(() => {
    if (solving === document) solving = undefined;
  });
  if (!cancelled && documentOf(useApp.getState()) !== document) await catchUp();
}

export function followEdits(): void {
  useApp.subscribe((app, before) => {
    // In turn, so that a project which is being opened has switched Live off by then.
    if (documentOf(app) !== documentOf(before))
      inTurn(() => {})
        .then(catchUp)
        .catch(reportFailure);
  });
}

export async function toggleLive(): Promise<void> {
  useView.setState(({ live }) => ({ live: !live }));
  if (!useView.getState().live) return;
  await ensureFormFinding();
  await catchUp();
}

/** One drag of a slider: one undo step, whose moves are skipped where a newer one is already waiting. */
export class Drag {
  private readonly gesture = crypto.randomUUID();
  private readonly label: string;
  private newest: Change | undefined;

  constructor(label: string) {
    this.label = label;
    dragging = true;
  }

  move(change: Change): void {
    const waiting = this.newest !== undefined;
    this.newest = change;
    if (waiting) return;
    const takeNewest: Change = (document) => {
      const newest = this.newest as Change;
      this.newest = undefined;
      return newest(document);
    };
    edit(this.label, takeNewest, this.gesture).catch(reportFailure);
  }

  /** Resolves once the last move is in the project. */
  async end(): Promise<void> {
    await inTurn(() => (dragging = false));
    catchUp().catch(reportFailure);
  }
}

/** The report of a model and its results. */
import type { Model } from '../../src-shared/model/model.ts';
import type { Outcome } from '../../src-shared/results/results.ts';

export interface ReportInput {
  model: Model;
  /** The project's name, which heads the report of a model without a title. */
  name: string;
  /** Withy's version. */
  version: string;
  /** Current results, by analysis. */
  outcomes: Map<string, Outcome>;
}

export type ReportFormat = 'pdf' | 'html';

export function renderReport(input: ReportInput, format: ReportFormat): Promise<Uint8Array> {
  return Promise.reject(new Error(`The ${format} report of "${input.name}" cannot be written yet.`));
}

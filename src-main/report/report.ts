/** The report of a model and its results. */
import { inUnits, type UnitSystem } from '../../src-shared/units/quantities.ts';
import { composeReport, type ReportInput } from './compose.ts';
import { writeHtml } from './html.ts';

export type { ReportInput };
export type ReportFormat = 'pdf' | 'html';

export async function renderReport(
  input: ReportInput,
  format: ReportFormat,
  units: UnitSystem = 'metric',
): Promise<Uint8Array> {
  const document = inUnits(units, () => composeReport(input, new Date()));
  if (format === 'html') return new TextEncoder().encode(writeHtml(document));
  // The PDF library is slow to load, and most commands do without it.
  const { writePdf } = await import('./pdf.ts');
  return writePdf(document);
}

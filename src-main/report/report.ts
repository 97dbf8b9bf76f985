/** The report of a model and its results. */
import { composeReport, type ReportInput } from './compose.ts';
import { writeHtml } from './html.ts';

export type { ReportInput };
export type ReportFormat = 'pdf' | 'html';

export async function renderReport(input: ReportInput, format: ReportFormat): Promise<Uint8Array> {
  const document = composeReport(input, new Date());
  if (format === 'html') return new TextEncoder().encode(writeHtml(document));
  // The PDF library is slow to load, and most commands do without it.
  const { writePdf } = await import('./pdf.ts');
  return writePdf(document);
}

/** The outcome of an analysis as text for a terminal. */
import { blocksOf, casesOf, type Figure } from '../../src-shared/results/blocks.ts';
import { figureValue } from '../../src-shared/results/figures.ts';
import type { Outcome } from '../../src-shared/results/results.ts';

/** Pads each column but the last to its widest cell. */
export function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length))) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

const rowOf = (figure: Figure): string[] => [
  figure.label,
  figureValue(figure),
  figure.at === undefined ? '' : `at ${figure.at}`,
];

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

export function summaryOf(analysis: string, kind: string, { result, blocks }: Outcome): string {
  const figures = (caseId?: string): string[] => {
    const own = blocksOf(blocks, 'figures', caseId).filter((block) => block.case === caseId);
    return own.flatMap((block) => {
      const rows = aligned(block.figures.map(rowOf));
      return own.length > 1 ? [block.title, ...indented(rows)] : rows;
    });
  };
  const ending =
    result.status === 'ok'
      ? `done in ${result.seconds.toFixed(2)} s`
      : result.cutShort
        ? 'CUT SHORT'
        : 'FAILED';
  const lines = [
    ...(result.message?.split('\n') ?? []),
    ...figures(),
    ...casesOf(blocks).flatMap((caseId) =>
      figures(caseId).length > 0 ? [caseId, ...indented(figures(caseId))] : [],
    ),
    ...result.warnings.map((warning) => `Warning: ${warning}`),
  ];
  return [`${analysis} (${kind}): ${ending}`, ...indented(lines)].join('\n');
}

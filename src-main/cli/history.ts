/** `withy history`: one value of any node or member over time, or its spectrum, as CSV. */
import { curveCsv } from '../../src-shared/drawing/curveText.ts';
import { historyChart, valuesAt, type HistoryChart } from '../../src-shared/model/historyChart.ts';
import type { Model } from '../../src-shared/model/model.ts';
import { inUnits, type UnitSystem } from '../../src-shared/units/quantities.ts';
import { Refusal } from '../errors.ts';
import type { Solver } from '../workers/solver.ts';
import { plotHistory } from '../workspace/histories.ts';
import { temporaryRecordings } from '../workspace/reports.ts';
import { printFailures, solveFile, statusOf } from './run.ts';
import { STATUS } from './status.ts';

export interface HistoryOptions extends Omit<HistoryChart, 'analyses'> {
  analysis?: string[];
  units: UnitSystem;
  save?: boolean;
}

export async function history(solver: Solver, path: string, options: HistoryOptions): Promise<number> {
  const { analysis, units, save, ...given } = options;
  const symbols = valuesAt(given).map(({ symbol }) => symbol);
  if (!symbols.includes(given.value)) throw new Refusal(`--value: Choose from ${symbols.join(', ')}.`);
  const [fault] = historyChart.omit({ analyses: true }).safeParse(given).error?.issues ?? [];
  if (fault) throw new Refusal(`--${String(fault.path[0])}: ${fault.message}.`);
  const wanted = (model: Model): string[] => {
    const ids = model.analyses.flatMap(({ id, type }) => (type === 'transient' ? id : []));
    const other = analysis?.find((id) => !ids.includes(id));
    if (other !== undefined) throw new Refusal(`There is no time history "${other}".`);
    if (ids.length === 0) throw new Refusal(`${path} has no time history.`);
    return analysis ?? ids;
  };
  const solved = await solveFile(
    solver,
    path,
    { save },
    { reuse: 'all', brief: 'report', wanted, recorded: () => true },
  );
  try {
    const { model, outcomes, recordings = await temporaryRecordings() } = solved;
    printFailures(outcomes);
    return inUnits(units, () => {
      const chart = { ...given, analyses: wanted(model) };
      const { curve, warnings, notes } = plotHistory(chart, (id) => outcomes.get(id), recordings, true);
      for (const text of [...notes, ...warnings.map((warning) => `Warning: ${warning}`)]) console.error(text);
      // A chart picks its unit of time by the duration. A script needs one that it can count on.
      if (curve)
        process.stdout.write(
          curveCsv(chart.spectrum ? curve : { ...curve, x: { ...curve.x, quantity: 'time' } }),
        );
      return curve?.series.length === new Set(chart.analyses).size ? statusOf(outcomes) : STATUS.failed;
    });
  } finally {
    solved.close();
  }
}

// Each stage from a model's file to the window's blocks, for frames that grow tenfold. Each has a process of its own.
// Times are the processor's, over all threads.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { Solver } from '../../src-main/workers/solver.ts';
import { readJsonModel } from '../../src-main/workspace/modelFiles.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { buildingFrame } from '../engine/frame/building.ts';
import { inSeconds, printTable } from './table.ts';

const SIZES = [
  [7, 7, 9],
  [21, 21, 10],
  [66, 66, 10],
];

async function measure(folder: string, [nx, ny, storeys]: number[]) {
  const [json, project] = ['frame.json', 'frame.withy'].map((name) => join(folder, name));
  const solver = new Solver();
  writeFileSync(json, JSON.stringify(buildingFrame(nx, ny, storeys)));
  // Once this is answered, the thread has loaded the engine.
  await solver.solve({ model: resolveModel(buildingFrame(2, 2, 1)), analysis: 'static', shapes: false });
  const seconds: Record<string, number> = {};
  const timed = async <Value>(stage: string, work: () => Value) => {
    const started = process.cpuUsage();
    const value = await work();
    const { user, system } = process.cpuUsage(started);
    seconds[stage] = (user + system) / 1e6;
    return value;
  };
  const { document, model } = await timed('Read and validate', () => readJsonModel(json));
  const file = await timed('Make and open a project', () =>
    ProjectFile.create(project, { document, model }, folder),
  );
  // As in the workspace, the outcome is let go once it is stored.
  const solveAndStore = async () => {
    const outcome = await timed('Solve, and copy between threads', () =>
      solver.solve({ model, analysis: 'static', shapes: false }),
    );
    solver.close();
    if (outcome.result.status !== 'ok') throw new Error(outcome.result.message);
    await timed('Store the result', () =>
      file.saveResult({ analysis: 'static', hash: 'bench', step: 0 }, outcome),
    );
  };
  await solveAndStore();
  await setImmediate();
  await timed('Load, encode and decode its blocks', () => decode(encode(file.shownBlocks('bench'))));
  file.close();
  const bytes = {
    'Project file': statSync(project).size,
    'Peak memory': process.resourceUsage().maxRSS * 1024,
  };
  return { seconds, bytes };
}

export function run() {
  const runs = SIZES.map((size) =>
    JSON.parse(
      execFileSync(process.execPath, [import.meta.filename, ...size.map(String)], { encoding: 'utf8' }),
    ),
  );
  const rows = (key: string, shown: (value: number) => string) =>
    Object.keys(runs[0][key]).map((stage) => {
      const values = runs.map((one) => one[key][stage]);
      return [stage, ...values.map(shown), `${(values[2] / values[1]).toFixed(1)} times`];
    });
  printTable([
    [
      'Unknowns',
      ...SIZES.map(([nx, ny, storeys]) => (6 * nx * ny * storeys).toLocaleString('en')),
      'Last step',
    ],
    ...rows('seconds', inSeconds),
    ...rows('bytes', (bytes) => `${(bytes / 1e6).toFixed(0)} MB`),
  ]);
}

if (import.meta.main) {
  const folder = mkdtempSync(join(tmpdir(), 'withy-bench-'));
  try {
    console.log(JSON.stringify(await measure(folder, process.argv.slice(2).map(Number))));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

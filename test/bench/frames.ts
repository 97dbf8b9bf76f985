// Linear statics of building frames, from the checked model to the results, against CHOLMOD on the same pattern.
// Each run is a fresh process, so that its time includes warming up and its peak memory is its own.
import { execFileSync } from 'node:child_process';
import { runAnalysis } from '../../src-main/engine/analyses/run.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { buildingFrame } from '../engine/frame/building.ts';
import { timeCholmod } from './cholmod.ts';

const FRAMES = [
  { size: [21, 21, 10], runs: 3, mostRatio: 4, mostMegabytes: 500 },
  { size: [32, 32, 17], runs: 1 },
];

function measure([nx, ny, storeys]: number[]) {
  const { result } = runAnalysis(resolveModel(buildingFrame(nx, ny, storeys)), 'static');
  if (result.status !== 'ok') throw new Error(result.message);
  return {
    seconds: result.seconds,
    megabytes: process.resourceUsage().maxRSS / 1024,
    error: result.equilibrium!.error,
  };
}

export function run() {
  const rows = FRAMES.map(({ size, runs, mostRatio, mostMegabytes }) => {
    const [nx, ny, storeys] = size;
    const { timing, reason } = timeCholmod(nx, ny, storeys);
    if (reason) console.log(`CHOLMOD was not timed. ${reason}`);
    const once = (): ReturnType<typeof measure> =>
      JSON.parse(
        execFileSync(process.execPath, [import.meta.filename, ...size.map(String)], { encoding: 'utf8' }),
      );
    const { seconds, megabytes, error } = Array.from({ length: runs }, once).sort(
      (a, b) => a.seconds - b.seconds,
    )[runs >> 1];
    const ratio = timing && seconds / timing.seconds;
    const met = mostRatio && ratio ? ratio <= mostRatio && megabytes < mostMegabytes : undefined;
    return {
      frame: size.join(' × '),
      unknowns: 6 * nx * ny * storeys,
      'Withy [s]': seconds.toFixed(2),
      'CHOLMOD [s]': timing?.seconds.toFixed(2) ?? '–',
      ratio: ratio?.toFixed(1) ?? '–',
      'peak [MB]': megabytes.toFixed(0),
      'equilibrium error': error.toExponential(0),
      target: met === undefined ? '–' : `${mostRatio} times, ${mostMegabytes} MB: ${met ? 'met' : 'missed'}`,
    };
  });
  console.table(rows);
}

if (import.meta.main) console.log(JSON.stringify(measure(process.argv.slice(2).map(Number))));

// `withy run` in a fresh process, so that its time includes warming up and its peak memory is its own.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/system.js';
import { median } from './table.ts';

const REPORT_USAGE = `import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  console.error('peak', maxRSS, 'processor', userCPUTime + systemCPUTime);
})`;

/** The seconds of the analyses and of the whole process, and what the process used. */
export function withy(file: string, node = process.execPath) {
  const words = [
    join(ROOT, 'bin', 'withy.js'),
    'run',
    file,
    '--out',
    `${join(tmpdir(), 'withy-bench')}-${process.pid}.json`,
  ];
  const env = {
    ...process.env,
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`,
  };
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(node, words, { encoding: 'utf8', env });
  const whole = (performance.now() - started) / 1000;
  rmSync(words.at(-1)!, { force: true });
  if (status !== 0) throw new Error(`withy run failed.\n${stdout}${stderr}`);
  const numbers = (text: string, pattern: RegExp) =>
    [...text.matchAll(pattern)].map(([, value]) => Number(value));
  return {
    whole,
    seconds: numbers(stdout, /done in ([\d.]+) s/g).reduce((sum, seconds) => sum + seconds),
    megabytes: (Math.max(...numbers(stderr, /peak (\d+)/g)) * 1024) / 1e6,
    processor: numbers(stderr, /processor (\d+)/g).reduce((sum, time) => sum + time) / 1e6,
    frequency: numbers(stdout, /Lowest frequency +([\d.]+) Hz/g)[0],
  };
}

/** Medians. */
export function measure(runs: number, once: () => Record<string, number>): Record<string, number> {
  const all = Array.from({ length: runs }, once);
  return Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((one) => one[key]))]));
}

/** CHOLMOD's time to order, factorise and solve a matrix with the pattern of a building frame. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface CholmodTiming {
  seconds: number;
  unknowns: number;
  flops: number;
  megabytes: number;
}

/** The median of three runs, for columns on an nx × ny grid that are fixed at the ground. */
export function timeCholmod(
  nx: number,
  ny: number,
  storeys: number,
): { timing: CholmodTiming; reason?: undefined } | { timing: undefined; reason: string } {
  const folder = mkdtempSync(join(tmpdir(), 'withy-cholmod-'));
  try {
    const program = join(folder, 'cholmod');
    const source = join(import.meta.dirname, 'peers/cholmod.cpp');
    const build = spawnSync('g++', ['-O2', source, '-o', program, '-lcholmod'], { encoding: 'utf8' });
    if (build.error) return { timing: undefined, reason: `g++ could not be run: ${build.error.message}` };
    if (build.status !== 0) {
      const cause = build.stderr.split('\n').find((line) => /error|cannot find/.test(line)) ?? build.stderr;
      return { timing: undefined, reason: `The peer needs libsuitesparse-dev and libopenblas-dev: ${cause}` };
    }
    const run = (): CholmodTiming =>
      JSON.parse(execFileSync(program, [nx, ny, storeys].map(String), { encoding: 'utf8' })) as CholmodTiming;
    return { timing: [run(), run(), run()].sort((a, b) => a.seconds - b.seconds)[1] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

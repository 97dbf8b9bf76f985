// Building frames through `withy run`, beside CHOLMOD and CalculiX. Each run is a fresh process, so that its time
// includes warming up and its peak memory is its own. Runs take turns with their peer's, so that both meet one load.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { ensureBuilt } from '../../scripts/builtParts.js';
import { ROOT } from '../../scripts/system.js';
import { buildingFrame } from '../engine/frame/building.ts';
import { concreteFrame, timeCalculix } from './calculix.ts';
import { cholmodIn } from './cholmod.ts';
import { measure, withy } from './process.ts';
import { inSeconds, printTable } from './table.ts';

const [LOW, MIDDLE, HIGH] = [
  [11, 11, 10],
  [21, 21, 10],
  [31, 31, 17],
];
const STATICS = { id: 'static', type: 'linear', load: 'G' };
const modesOf = (modes: number) => ({ id: 'modes', type: 'modal', modes });

/** The Node that a shell would start, which npm hides behind Withy's own. */
const systemNode = () =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'node'))
    .find((path) => !path.includes('node_modules') && existsSync(path));

function rowsIn(folder: string): string[][] {
  const file = (document: object, ...analyses: object[]) => {
    const path = join(folder, 'model.json');
    writeFileSync(path, JSON.stringify({ ...document, analyses }));
    return path;
  };
  const steel = ([nx, ny, storeys]: number[]) => buildingFrame(nx, ny, storeys);
  const rows = [['Work', 'Withy', 'Peer', 'Ratio', 'Processor', 'Peak memory', 'Aim']];
  const row = (
    work: string,
    seconds: number,
    { processor, megabytes }: Record<string, number>,
    [peer, peerSeconds] = ['', NaN],
    aim = '',
  ) =>
    rows.push([
      work,
      inSeconds(seconds),
      peer && `${peer}, ${inSeconds(peerSeconds)}`,
      peerSeconds ? (seconds / peerSeconds).toFixed(2) : '',
      inSeconds(processor),
      `${megabytes.toFixed(0)} MB`,
      aim,
    ]);
  const cholmod = cholmodIn(folder);
  const statics = (size: number[], runs: number, aim: string) => {
    const path = file(steel(size), STATICS);
    const { seconds, peer, ...usage } = measure(runs, () => ({
      ...withy(path),
      peer: cholmod?.(size) ?? NaN,
    }));
    const unknowns = size.reduce((product, count) => product * count, 6).toLocaleString('en');
    row(`Statics, ${size.join(' × ')}, ${unknowns} unknowns`, seconds, usage, ['CHOLMOD', peer], aim);
  };

  statics(MIDDLE, 7, 'Ratio 2');
  statics(HIGH, 3, 'Ratio 1.5, 1,500 MB');
  const { own, ...twenty } = measure(5, () => ({
    own: withy(file(steel(MIDDLE), STATICS)).seconds,
    ...withy(file(steel(MIDDLE), modesOf(20))),
  }));
  row(`20 modes, ${MIDDLE.join(' × ')}`, twenty.seconds, twenty, ['Its statics', own], 'Ratio 4');
  const buckling = withy(file(steel(LOW), { id: 'buckling', type: 'buckling', load: 'G', modes: 10 }));
  row(`10 buckling modes, ${LOW.join(' × ')}`, buckling.seconds, buckling);

  const concrete = concreteFrame(LOW);
  const both = measure(3, () => withy(file(concrete, STATICS, modesOf(10))));
  const calculix = timeCalculix(folder, concrete, 10);
  const work = `Statics and 10 modes, ${LOW.join(' × ')}, whole process`;
  row(work, both.whole, both, ['CalculiX', calculix.seconds], 'Ratio 0.2');
  console.log(`Lowest frequency: ${both.frequency} Hz, and ${calculix.frequency.toFixed(3)} Hz in CalculiX.`);

  const portal = join(ROOT, 'resources', 'examples', 'portal.json');
  for (const node of new Set([process.execPath, systemNode() ?? process.execPath])) {
    const [version] = spawnSync(node, ['-v'], { encoding: 'utf8' }).stdout.match(/\d+/)!;
    const small = measure(9, () => withy(portal, node));
    row(`\`portal.json\` from Node ${version}, whole process`, small.whole, small, undefined, '0.4 s');
  }
  return rows;
}

export function run() {
  if (!ensureBuilt(['main'])) throw new Error('The build failed.');
  const folder = mkdtempSync(join(tmpdir(), 'withy-bench-'));
  try {
    printTable(rowsIn(folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

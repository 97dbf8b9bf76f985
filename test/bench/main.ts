// npm run bench [NAME...] [--peer SECONDS,SECONDS]
// Each bench is a module that exports `run(options)` and prints its own table.
import os from 'node:os';
import { parseArgs } from 'node:util';

const BENCHES = {
  dynamics: () => import('./dynamics.ts'),
  streaming: () => import('./streaming.ts'),
  frames: () => import('./frames.ts'),
  growth: () => import('./growth.ts'),
  refusals: () => import('./refusals.ts'),
  drawing: () => import('./drawing.ts'),
  waves: () => import('./waves.ts'),
  editing: () => import('./editing.ts'),
  'form-finding': () => import('./formFinding.ts'),
};

const { values, positionals } = parseArgs({ allowPositionals: true, options: { peer: { type: 'string' } } });
const unknown = positionals.filter((name) => !Object.hasOwn(BENCHES, name));
if (unknown.length > 0) {
  console.error(`Unknown bench ${unknown.join(', ')}. Choose from ${Object.keys(BENCHES).join(', ')}.`);
  process.exit(2);
}

console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}`);
for (const [name, load] of Object.entries(BENCHES)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  console.log(`\n${name}`);
  await (await load()).run(values);
}

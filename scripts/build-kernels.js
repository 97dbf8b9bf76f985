// Compiles the AssemblyScript kernels into modules that hold their bytes, so that the engine reads no file.
// With --check it writes nothing, and fails if one is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { compiledText, PLAIN_FLAGS } from './assemblyScript.js';

const folder = join(import.meta.dirname, '../src-main/engine/kernels');
const DENSE = `${PLAIN_FLAGS} --importMemory --noExportMemory --enable simd,relaxed-simd`;

/** For each generated file, its entry and the compiler's flags for each of its exports. */
const MODULES = {
  binary: [
    'assembly/index.ts',
    { binary: DENSE, sharedBinary: `${DENSE},threads --sharedMemory --maximumMemory 65536` },
  ],
  orderingBinary: ['assembly/ordering/index.ts', { orderingBinary: PLAIN_FLAGS }],
};

for (const [name, [entry, builds]] of Object.entries(MODULES)) {
  let source = `// Generated from ${entry} by scripts/build-kernels.js. Do not edit.\n`;
  for (const [key, flags] of Object.entries(builds))
    source += `export const ${key}: string = ${await compiledText([entry, '--baseDir', folder, ...flags.split(' ')])};\n`;
  const target = join(folder, `${name}.ts`);
  if (!process.argv.includes('--check')) writeFileSync(target, source);
  else if (readFileSync(target, 'utf8').replaceAll('\r\n', '\n') !== source) {
    process.stderr.write(`${name}.ts is out of date. Run: node scripts/build-kernels.js\n`);
    process.exitCode = 1;
  }
}

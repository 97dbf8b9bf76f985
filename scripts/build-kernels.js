// Compiles the AssemblyScript kernels into modules that hold their bytes, so that the engine reads no file.
// Names on the command line choose among them. With --check it writes nothing, and fails if one is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import asc from 'assemblyscript/asc';

const folder = join(import.meta.dirname, '../src-main/engine/kernels');
const PLAIN = '-O3 --runtime stub --noAssert --use abort=';
const DENSE = `${PLAIN} --importMemory --noExportMemory --enable simd,relaxed-simd`;

/** For each generated file, its entry and the compiler's flags for each of its exports. */
const MODULES = {
  binary: [
    'assembly/index.ts',
    { binary: DENSE, sharedBinary: `${DENSE},threads --sharedMemory --maximumMemory 65536` },
  ],
  orderingBinary: ['assembly/ordering/index.ts', { orderingBinary: PLAIN }],
};

/** The bytes as a string in the source. */
async function compile(entry, flags) {
  let bytes;
  const { error, stderr } = await asc.main(
    [entry, '--baseDir', folder, '--outFile', 'kernels.wasm', ...flags.split(' ')],
    { writeFile: (_name, contents) => void (bytes = contents) },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  const lines = btoa(String.fromCharCode(...bytes)).match(/.{1,100}/g);
  return `\`\n${lines.join('\n')}\n\``;
}

const chosen = Object.keys(MODULES).filter((name) => process.argv.includes(name));
for (const name of chosen.length > 0 ? chosen : Object.keys(MODULES)) {
  const [entry, builds] = MODULES[name];
  let source = `// Generated from ${entry} by scripts/build-kernels.js. Do not edit.\n`;
  for (const [key, flags] of Object.entries(builds))
    source += `export const ${key}: string = ${await compile(entry, flags)};\n`;
  const target = join(folder, `${name}.ts`);
  if (!process.argv.includes('--check')) writeFileSync(target, source);
  else if (readFileSync(target, 'utf8').replaceAll('\r\n', '\n') !== source) {
    process.stderr.write(`${name}.ts is out of date. Run: node scripts/build-kernels.js\n`);
    process.exitCode = 1;
  }
}

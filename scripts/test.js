/** `npm test`: installs what is missing, builds, then runs the unit tests and the end-to-end tests. */
import { delimiter, dirname, join } from 'node:path';
import { ensureBuilt } from './builtParts.js';
import { ensureBrowser, ensureDependencies, PLAYWRIGHT } from './setup.js';
import { bundledNode, packageFolder, stop, succeeds } from './system.js';

ensureDependencies();
ensureBrowser();
if (!ensureBuilt()) stop('The build failed.');

const node = bundledNode();
process.env.PATH = dirname(node) + delimiter + process.env.PATH;
const runners = [
  [join(packageFolder('vitest'), 'vitest.mjs'), 'run'],
  [PLAYWRIGHT, 'test'],
];
const passed = runners.map((words) => succeeds(node, words, { stdio: 'inherit' }));
process.exitCode = passed.every(Boolean) ? 0 : 1;

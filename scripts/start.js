/** `npm start`: installs what is missing, then launches Withy with any words after `--`. */
import { join } from 'node:path';
import { ensureDependencies, fetchElectron } from './setup.js';
import { ROOT } from './system.js';

ensureDependencies();
if (!process.argv.some((word) => word === '--browser' || word === '--no-open')) fetchElectron();

// npm runs scripts in the package's folder, but a file is named from where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv[1] = join(ROOT, 'bin', 'withy.js');
await import('../bin/withy.js');

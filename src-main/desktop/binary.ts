/** Looks for Electron's binary on disk. Importing the `electron` package from Node would start to download it. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** `folder` is that of the `electron` package. */
export function findElectron(folder?: string): string | undefined {
  try {
    folder ??= dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

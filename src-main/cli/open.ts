/** `withy [FILE]`: opens the window, on the desktop where it can and otherwise in a browser. */
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { didYouMean } from '../../src-shared/suggest.ts';
import { openAddress } from '../browser/openAddress.ts';
import { findElectron } from '../desktop/binary.ts';
import { Refusal } from '../errors.ts';
import { extensionOf } from '../files.ts';
import { ROOT } from '../installation.ts';
import { openModel } from '../workspace/modelFiles.ts';
import { STATUS } from './status.ts';

export interface OpenOptions {
  browser?: boolean;
  open: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Electron that fails within this time has shown no window: it lacks a library, say, or its sandbox. */
const STARTUP_MS = 5000;

async function openInBrowser(file: string | undefined, launch: boolean): Promise<number> {
  const { serveBrowser } = await import('../browser/server.ts');
  const { address, close } = await serveBrowser({ file });
  // Ctrl+C can come twice: from the terminal, and passed on by the launcher.
  for (const signal of STOP_SIGNALS) process.on(signal, close);
  console.log(address);
  if (process.stderr.isTTY) console.error('Withy runs until you choose Quit or press Ctrl+C here.');
  if (launch) openAddress(address, () => console.error('No browser opened. Open the address above in one.'));
  return STATUS.done;
}

/** The exit status, or nothing if Electron could not start. */
function openOnDesktop(binary: string, file: string | undefined): Promise<number | undefined> {
  const started = performance.now();
  // An editor's terminal may have set this, which would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, [ROOT, ...(file === undefined ? [] : [resolve(file)])], {
    stdio: 'inherit',
    env,
  });
  for (const signal of STOP_SIGNALS) process.once(signal, () => child.kill(signal));
  return new Promise((settle) => {
    child.on('error', () => settle(undefined));
    child.on('exit', (status) => {
      if (status === 0 || child.killed) settle(STATUS.done);
      else settle(performance.now() - started < STARTUP_MS ? undefined : STATUS.failed);
    });
  });
}

export async function open(words: string[], options: OpenOptions, commands: string[]): Promise<number> {
  const file = words.at(0);
  if (file !== undefined && extensionOf(file) === '' && !existsSync(file)) {
    throw new Refusal(`There is no command or file "${file}".${didYouMean(file, commands)}`);
  }
  if (words.length > 1) throw new Refusal('The window opens one file at a time. See withy --help.');
  if (options.browser || !options.open) return openInBrowser(file, options.open);

  const binary = findElectron();
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  let obstacle = 'Electron could not start';
  if (!binary) obstacle = "Electron's binary is not installed";
  else if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) obstacle = 'There is no display';
  else {
    // A bad file is reported here, with the right exit status, and not in a window.
    if (file !== undefined) (await openModel(file, 'read')).file?.close();
    const status = await openOnDesktop(binary, file);
    if (status !== undefined) return status;
  }
  console.error(`${obstacle}, so Withy opens in your browser.`);
  return openInBrowser(file, true);
}

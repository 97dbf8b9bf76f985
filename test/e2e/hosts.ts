/** Starts the real application: in Electron where its binary is on disk, or else as the browser host with Chromium. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, chromium, expect, type Browser, type Page } from '@playwright/test';
import { findBrowser } from '../../scripts/findBrowser.js';
import { ROOT } from '../../scripts/system.js';
import { findElectron } from '../../src-main/desktop/binary.ts';
import { ACTIONS, type ActionId } from '../../src-shared/actions.ts';

export const ELECTRON = findElectron();

/** Only WebGL goes through the emulated GPU, which is slow at putting a page together. */
const SOFTWARE_GRAPHICS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
];
const SIZE = { width: 1280, height: 720 };

export interface Host {
  page: Page;
  /** Picks an item of the menu bar. */
  menu(id: ActionId): Promise<void>;
  /** Does something that asks for a file, and answers with `path`. */
  withFile(path: string, ask: () => Promise<void>): Promise<void>;
  /** Resolves when the back end's process has ended. */
  ended: Promise<unknown>;
  /** Ends the back end without warning. */
  kill(): void;
  close(): Promise<void>;
}

export function launchChromium(): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath)
    throw new Error('No browser was found. Install Chromium, or name one in WITHY_BROWSER.');
  return chromium.launch({ executablePath, args: [...SOFTWARE_GRAPHICS, '--disable-quic'] });
}

export async function startInBrowser(browser: Browser, home: string): Promise<Host> {
  const server = spawn(process.execPath, [join(ROOT, 'out', 'main', 'cli.js'), '--browser', '--no-open'], {
    env: { ...process.env, WITHY_HOME: home },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let complaints = '';
  server.stderr.on('data', (text) => (complaints += text));
  const ended = once(server, 'exit');
  const [address] = await Promise.race([once(createInterface(server.stdout), 'line'), ended]);
  if (typeof address !== 'string') throw new Error(`Withy did not start. ${complaints}`);
  const context = await browser.newContext({
    viewport: SIZE,
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const page = await context.newPage();
  await page.goto(address);
  return {
    page,
    ended,
    async menu(id) {
      await page.getByRole('navigation').getByRole('button', { name: ACTIONS[id].menu }).click();
      await page
        .getByRole('menuitem', { name: new RegExp(`^${ACTIONS[id].label}`) })
        .first()
        .click();
    },
    async withFile(path, ask) {
      await ask();
      await expect(page.getByLabel('File name or path')).toBeFocused();
      await page.getByLabel('File name or path').fill(path);
      await page.getByLabel('File name or path').press('Enter');
    },
    kill: () => server.kill('SIGKILL'),
    async close() {
      await context.close();
      server.kill();
      await ended;
    },
  };
}

export async function startInElectron(home: string): Promise<Host> {
  const app = await _electron.launch({
    executablePath: ELECTRON,
    args: [ROOT, ...SOFTWARE_GRAPHICS, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    env: { ...process.env, WITHY_HOME: home },
  });
  const child = app.process();
  const page = await app.firstWindow();
  await page.setViewportSize(SIZE);
  return {
    page,
    ended: once(child, 'exit'),
    menu: (id) =>
      app.evaluate(({ Menu, app }, id) => {
        const item = Menu.getApplicationMenu().getMenuItemById(id);
        // On macOS, Quit is the system's own item.
        setImmediate(() => (item ? item.click({}) : app.quit()));
      }, id),
    async withFile(path, ask) {
      await app.evaluate(({ dialog }, filePath) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, path);
      await ask();
    },
    kill: () => child.kill('SIGKILL'),
    close: () => app.close(),
  };
}

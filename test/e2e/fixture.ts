/** `withy` is a running application with a folder of its own, and the things that a user does in it. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect, type Browser } from '@playwright/test';
import { ELECTRON, launchChromium, startInBrowser, startInElectron, type Host } from './hosts.ts';

export { expect };

export const SOLVING = { timeout: 120_000 };

export class Withy {
  host: Host;
  readonly folder = mkdtempSync(join(tmpdir(), 'withy-e2e-'));
  readonly faults: string[] = [];
  private readonly browser: Browser | undefined;
  private exports = 0;

  constructor(browser: Browser | undefined) {
    this.browser = browser;
  }

  async start() {
    await this.host?.close();
    const home = join(this.folder, 'home');
    this.host = await (this.browser ? startInBrowser(this.browser, home) : startInElectron(home));
    this.page.setDefaultTimeout(20_000);
    this.page.on('pageerror', (error) => this.faults.push(error.stack));
    await expect(this.page.getByRole('toolbar', { name: 'Main' })).toBeVisible();
  }

  get page() {
    return this.host.page;
  }

  get inspector() {
    return this.page.getByRole('region', { name: 'Inspector' });
  }

  get output() {
    return this.page.getByRole('region', { name: 'Output' });
  }

  get state() {
    return this.page.getByRole('status', { name: 'State of the result' });
  }

  get undo() {
    return this.page.getByRole('toolbar', { name: 'Main' }).getByRole('button', { name: /^Undo/ });
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label: string) {
    return this.inspector
      .getByLabel(label, { exact: true })
      .and(this.page.locator('input, textarea, select'));
  }

  picker(label: string) {
    return this.page
      .getByRole('region', { name: 'View' })
      .getByRole('combobox', { name: label, exact: true });
  }

  item(name: string) {
    return this.page
      .getByRole('treeitem', { level: 2 })
      .filter({ has: this.page.getByText(name, { exact: true }) });
  }

  alert(text: string | RegExp) {
    return this.page.getByRole('alert').filter({ hasText: text });
  }

  async type(label: string, text: string) {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  async pickCard(title: string | RegExp) {
    await this.page.getByRole('region', { name: 'Start' }).getByRole('button', { name: title }).click();
    await expect(this.inspector).toBeVisible();
  }

  async open(path: string) {
    await this.host.withFile(path, () => this.host.menu('open'));
  }

  async openModel(model: object) {
    const path = join(this.folder, 'model.json');
    writeFileSync(path, JSON.stringify({ format: 'withy', version: 1, ...model }));
    await this.open(path);
    await expect(this.inspector).toBeVisible();
  }

  async formFind(outcome = 'Current') {
    await this.button('Form-find').click();
    await this.solved(outcome);
  }

  /** Waits for the shown analysis to end, one way or the other. */
  async solved(outcome = 'Current') {
    await expect(this.state).toHaveText(/Current|Failed/, SOLVING);
    expect(await this.state.textContent(), String(await this.page.getByRole('alert').allTextContents())).toBe(
      outcome,
    );
  }

  /** Presses a list's + in the tree, and then an item of its menu. */
  async add(noun: string, choice?: string) {
    await this.page
      .getByRole('tree')
      .getByRole('button', { name: `Add ${noun}`, exact: true })
      .click();
    if (choice) await this.page.getByRole('menuitem', { name: new RegExp(`^${choice}`) }).click();
  }

  /** The model as the back end holds it. */
  async model() {
    const path = join(this.folder, `export-${++this.exports}.json`);
    await this.host.withFile(path, () => this.host.menu('exportModel'));
    await expect(this.alert(path)).toBeVisible();
    return JSON.parse(readFileSync(path, 'utf8'));
  }

  /** A number of the summary, in the unit that must stand beside it. */
  async figure(label: string | RegExp, unit: string) {
    const row = this.output
      .getByRole('row')
      .filter({ has: this.page.getByRole('rowheader', { name: label }) })
      .first();
    await expect(row.getByRole('cell').nth(1)).toHaveText(unit);
    // Round-off is printed as a bound.
    return Number((await row.getByRole('cell').first().textContent()).replace('<', ''));
  }
}

export const test = base.extend<{ withy: Withy }, { chromium: Browser | undefined }>({
  chromium: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern for the fixtures that are needed.
    async ({}, provide) => {
      const browser = ELECTRON ? undefined : await launchChromium();
      await provide(browser);
      await browser?.close();
    },
    { scope: 'worker' },
  ],
  async withy({ chromium }, provide, info) {
    const withy = new Withy(chromium);
    try {
      await withy.start();
      await provide(withy);
      if (info.status !== info.expectedStatus)
        await withy.page.screenshot({ path: info.outputPath('failure.png') });
    } finally {
      await withy.host?.close();
      rmSync(withy.folder, { recursive: true, force: true });
    }
    expect(withy.faults).toEqual([]);
  },
});

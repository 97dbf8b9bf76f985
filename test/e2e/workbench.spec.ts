import { AxeBuilder } from '@axe-core/playwright';
import type { ActionId } from '../../src-shared/actions.ts';
import { cantilever } from '../scratch.ts';
import { expect, test, type Withy } from './fixture.ts';
import { ELECTRON } from './hosts.ts';

async function command({ page }: Withy, words: string) {
  await page.keyboard.press('ControlOrMeta+K');
  await expect(page.getByRole('combobox', { name: 'Find a command' })).toBeFocused();
  await page.keyboard.type(words);
  await page.keyboard.press('Enter');
}

async function paste({ page }: Withy, text: string) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press('ControlOrMeta+V');
}

test('a table is pasted in one step, edited, sorted and copied, and history leads back', async ({
  withy,
}) => {
  const { page, output, inspector } = withy;
  await withy.openModel(cantilever());
  await page.keyboard.press('Alt+T');
  const grid = output.getByRole('grid', { name: 'Nodes' });
  await expect(grid).toBeFocused();

  await paste(withy, 'Id\tX [mm]\tY\tZ\r\ntip\t2500\t0\t0\r\nA\t1000\t0\t1,5\r\nB\t4000\t0\t3 kN\r\n');
  await expect(withy.alert('Nothing was pasted')).toContainText(
    'Row 4, column "Position z": kN is the wrong kind',
  );
  await expect(withy.undo).toBeDisabled();
  await paste(withy, 'Id\tX [mm]\tY\tZ\r\ntip\t2500\t0\t0\r\nA\t1000\t0\t1,5\r\nB\t4000\t0\t3\r\n');
  await expect(withy.alert('2 rows added, 1 changed')).toBeVisible();

  await grid.getByRole('gridcell', { name: '1.500' }).click();
  await expect(withy.field('Id')).toHaveValue('A');
  await page.keyboard.type('7/4\n');
  await expect(grid.getByRole('gridcell', { name: '1.750' })).toBeVisible();
  await page.keyboard.press('Shift+ArrowUp');
  await expect(inspector.getByRole('heading')).toHaveText('2 nodes');
  await expect(withy.field('Position x')).toHaveAttribute('placeholder', 'Mixed');
  await withy.type('Position y', '50 cm');
  await expect(grid.getByRole('gridcell', { name: '0.500' })).toHaveCount(2);

  await grid.getByRole('columnheader', { name: 'Position x [m]' }).click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('ControlOrMeta+C');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    'root\t0\t0\t0\nA\t1\t0.5\t1.75\ntip\t2.5\t0\t0\nB\t4\t0.5\t3',
  );

  await command(withy, 'hist');
  const steps = page.getByRole('listbox', { name: 'Steps' }).getByRole('option');
  await expect(steps).toHaveText([
    'Start',
    'Paste nodes',
    'Change position z',
    'Change position y of 2 nodes',
  ]);
  await steps.first().click();
  await expect(steps.filter({ hasText: 'undone' })).toHaveCount(3);
  expect(await withy.model()).toEqual(cantilever());
  await steps.nth(2).click();
  await expect(withy.undo).toHaveAccessibleName('Undo change position z');
  expect((await withy.model()).nodes.map(({ at }) => at)).toEqual([
    [0, 0, 0],
    [2.5, 0, 0],
    [1, 0, 1.75],
    [4, 0, 3],
  ]);
});

test('other units change the numbers shown, and only what is typed changes the model', async ({ withy }) => {
  const { page } = withy;
  await withy.openModel(cantilever());
  await withy.button('Run').click();
  await withy.solved();
  const millimetres = await withy.figure(/deflection|displacement/i, 'mm');

  await command(withy, 'us units');
  expect(await withy.figure(/deflection|displacement/i, 'in')).toBeCloseTo(millimetres / 25.4, 3);
  await withy.item('beam').click();
  await expect(withy.field('Width b')).toHaveValue('3.937007874');
  await withy.type('Width b', '3.937007874 in');
  await expect(withy.field('Width b')).toHaveValue('3.937007874');
  await expect(withy.state).toHaveText('Current');
  await withy.type('Depth h', '8');
  await expect(withy.state).toContainText('Out of date');

  await page.getByRole('button', { name: 'Units: US customary' }).click();
  await page.getByRole('menuitem', { name: /^Metric/ }).click();
  await expect(withy.field('Depth h')).toHaveValue('203.2');
  expect(await withy.model()).toEqual({
    ...cantilever(),
    sections: [{ id: 'beam', shape: 'rectangle', b: 0.1, h: 0.2032 }],
  });
});

/** Checks the page with axe, as it stands and in both themes. */
async function check({ page }: Withy, part = 'body') {
  await page.addStyleTag({ content: '* { transition: none !important }' });
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('body.bp6-dark')).toHaveCount(Number(colorScheme === 'dark'));
    const axe = new AxeBuilder({ page })
      .setLegacyMode()
      .include(part)
      .options({ resultTypes: ['violations'] });
    // The themes differ in nothing but colour.
    const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
    expect.soft(serious, colorScheme).toEqual([]);
  }
}

async function checkDialogs(withy: Withy, actions: ActionId[]) {
  for (const action of actions) {
    await withy.host.menu(action);
    await expect(withy.page.getByRole('dialog')).toBeVisible();
    await check(withy, '[role=dialog]');
    await withy.page.keyboard.press('Escape');
    await expect(withy.page.getByRole('dialog')).toBeHidden();
  }
}

test('the start page keeps to its content policy, and axe passes it and a grid shell', async ({ withy }) => {
  const { page } = withy;
  await page.addInitScript(
    'addEventListener("securitypolicyviolation", (event) => (window.violated = event.blockedURI))',
  );
  await page.reload();
  await expect(page.getByRole('region', { name: 'Start' })).toBeVisible();
  await check(withy);
  await checkDialogs(withy, ['palette', 'about', ...(ELECTRON ? [] : ['open' as const])]);
  await withy.pickCard(/Spherical dome/);
  await check(withy);
  await checkDialogs(withy, ['loadShell']);
  expect(await page.evaluate('window.violated')).toBeUndefined();
});

test('axe passes a frame, its dialogs, its results and its tables', async ({ withy }) => {
  const { page } = withy;
  await withy.openModel({ ...cantilever(), plane: 'xz' });
  await withy.item('m').click();
  await checkDialogs(withy, ['materialLibrary', 'generate', 'addLoad', 'selectBy']);
  await withy.button('Run').click();
  await withy.solved();
  await check(withy);
  for (const name of ['Member', 'Reactions']) {
    await withy.output.getByRole('tab', { name, exact: true }).click();
    await check(withy, '[aria-label=Output]');
  }
  await withy.item('tip').click();
  await withy.type('Position x', '3');
  await page.keyboard.press('Alt+H');
  await page.keyboard.press('Alt+T');
  await expect(page.getByRole('grid')).toBeFocused();
  await page.keyboard.press('ControlOrMeta+A');
  await check(withy);
});

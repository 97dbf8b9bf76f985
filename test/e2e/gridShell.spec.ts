/** From the start page to a cutting pattern. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { paletteOf } from '../../src-shared/drawing/palette.ts';
import { expect, SOLVING, test } from './fixture.ts';
import { ELECTRON } from './hosts.ts';
import { pixelsOf, watchSolverFrames } from './pixels.ts';

test('the dome is form-found, read, loaded, changed, undone, printed, and all there on reopening', async ({
  withy,
}) => {
  const project = join(withy.folder, 'Pavilion.withy');
  const report = join(withy.folder, 'Pavilion.pdf');
  let stress: number, deflection: number;

  await test.step('form-find', async () => {
    await withy.pickCard(/Spherical dome/);
    await withy.formFind();
  });

  await test.step('read the shape and the stresses', async () => {
    // The benchmark dome of D'Amico, Kermani and Zhang has these counts. Released, it stays near its sphere.
    expect(await withy.figure(/^Joints$/, '')).toBe(456);
    expect(await withy.figure(/^Supports$/, '')).toBe(104);
    expect(await withy.figure('Highest joint', 'm')).toBeCloseTo(11, 0);
    // Bending to the sphere alone takes E h / 2R = 17.5 MPa.
    stress = await withy.figure('Greatest normal stress', 'MPa');
    expect(stress).toBeGreaterThan(17.5);
    const legend = withy.page.getByRole('figure', { name: 'Legend' });
    await expect(legend).toContainText('Normal stress [MPa]');
    await withy.picker('Colour').selectOption({ label: 'Scissor angle' });
    await expect(legend).toContainText('Scissor angle [°]');
  });

  await test.step('load it', async () => {
    await withy.button('Load it…').click();
    const dialog = withy.page.getByRole('dialog');
    await dialog.getByLabel('Name').fill('Fittings');
    await dialog.getByText('Self weight').locator('..').locator('.bp6-control').click();
    await dialog.getByLabel('Down on each joint').fill('0.02');
    await withy.button('Add and run').click();
    await expect(withy.picker('Result').locator(':checked')).toHaveText('Fittings');
    await withy.solved();
    deflection = await withy.figure(/Greatest displacement/, 'mm');
    expect(deflection).toBeGreaterThan(0);
  });

  await test.step('change the spacing, and undo that', async () => {
    await withy.item('dome').click();
    await withy.type('Spacing', '1.25');
    await expect(withy.state).toHaveText(/Out of date/);
    await expect(withy.output.getByText('Out of date')).toBeVisible();
    await expect(withy.page.getByRole('figure', { name: 'Legend' })).toHaveCount(0);
    await withy.undo.click();
    await expect(withy.field('Spacing')).toHaveValue('1');
    await expect(withy.state).toHaveText('Current');
  });

  await test.step('export the PDF', async () => {
    await withy.button('Report…').click();
    await withy.host.withFile(report, () => withy.button('Export PDF…').click());
    await expect(withy.alert(`Exported ${report}`)).toBeVisible(SOLVING);
    expect(readFileSync(report, 'latin1')).toMatch(/^%PDF-/);
    const { error, stdout } = spawnSync('pdftotext', ['-layout', report, '-'], { encoding: 'utf8' });
    if (error)
      return void test.info().annotations.push({ type: 'not checked', description: 'No pdftotext.' });
    for (const words of [
      /Spherical dome/,
      /flat mat/i,
      /\bA26\b/,
      /\bB26\b/,
      /Fittings/,
      stress.toFixed(2),
    ]) {
      expect(stdout).toMatch(words);
    }
  });

  await test.step('save and quit', async () => {
    await withy.host.withFile(project, () => withy.host.menu('saveAs'));
    await expect(withy.page.getByRole('contentinfo')).toContainText(project);
    await withy.host.menu('quit');
    await withy.host.ended;
    if (!ELECTRON) await expect(withy.page.getByText('Withy has quit')).toBeVisible();
    expect(readdirSync(withy.folder).filter((name) => name.includes('.withy'))).toEqual(['Pavilion.withy']);
  });

  await test.step('reopen', async () => {
    await withy.start();
    await withy.page
      .getByRole('region', { name: 'Recent' })
      .getByRole('button', { name: /Pavilion/ })
      .click();
    await expect(withy.state).toHaveText('Current');
    expect(await withy.figure('Greatest normal stress', 'MPa')).toBe(stress);
    await withy.picker('Result').selectOption({ label: 'Fittings' });
    expect(await withy.figure(/Greatest displacement/, 'mm')).toBe(deflection);
    await withy.button('Redo change spacing').click();
    await expect(withy.field('Spacing')).toHaveValue('1.25');
    await withy.undo.click();
    await withy.button('Undo load the shell').click();
    await expect(withy.item('Fittings')).toHaveCount(0);
  });
});

test('with Live on, a drag finds the form again and is one undo step', async ({ withy }) => {
  const { page } = withy;
  await withy.pickCard(/Your own surface/);
  await page.getByText('Live', { exact: true }).click();
  await expect(withy.state).toHaveText('Current', SOLVING);
  const before = await withy.figure('Highest joint', 'm');

  const slider = await page.getByRole('slider', { name: 'rise' }).boundingBox();
  await page.mouse.move(slider.x + slider.width / 2, slider.y + slider.height / 2);
  await page.mouse.down();
  for (const share of [0.58, 0.66, 0.75]) {
    const last = await withy.field('rise').inputValue();
    await page.mouse.move(slider.x + share * slider.width, slider.y + slider.height / 2, { steps: 3 });
    await expect(withy.field('rise')).not.toHaveValue(last);
  }
  await page.mouse.up();
  const rise = await page.getByRole('slider', { name: 'rise' }).inputValue();
  await expect(withy.field('rise')).toHaveValue(rise);
  await expect(withy.state).toHaveText('Current', SOLVING);
  // The crown follows the surface's, less a little when the mat is let go.
  expect((await withy.figure('Highest joint', 'm')) - before).toBeCloseTo(Number(rise) - 2, 0);

  await withy.button('Undo change rise').click();
  await expect(withy.field('rise')).toHaveValue('2');
  await expect(withy.undo).toBeDisabled();
  await expect(withy.state).toHaveText('Current', SOLVING);
  expect(await withy.figure('Highest joint', 'm')).toBeCloseTo(before, 2);
});

test('a lath that is picked in either view or the table is picked in all three', async ({ withy }) => {
  const { page } = withy;
  await withy.pickCard(/Your own surface/);
  await withy.formFind();
  await withy.button('Both').click();
  const views = [page.getByRole('img', { name: '3D view' }), page.getByRole('img', { name: /^Flat mat/ })];
  const status = page.getByRole('contentinfo');
  const pickedRow = withy.output.locator('.bp6-table-quadrant-main .picked').first();

  async function expectPicked(lath: string | null) {
    if (lath === null) await expect(pickedRow).toHaveCount(0);
    else await expect(pickedRow).toHaveText(lath);
    for (const view of views) {
      await expect.poll(async () => (await pixelsOf(view, paletteOf(false).picked)) > 40).toBe(lath !== null);
    }
  }

  for (const view of views) {
    const { width, height } = await view.boundingBox();
    let nudge = 0;
    await expect(async () => {
      await view.click({ position: { x: 0.6 * width + 2 * nudge++, y: 0.5 * height } });
      await expect(status).toContainText('Picked', { timeout: 1000 });
    }).toPass();
    await expectPicked(/Picked: ([AB]\d+)/.exec(await status.textContent())[1]);
    await view.click({ position: { x: 4, y: 4 } });
    await expectPicked(null);
  }

  await withy.output.getByTitle('Sort by Length [m]').last().click();
  await withy.button('Copy the whole table').click();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  const [headings, ...rows] = copied.split(/\r?\n/).map((line) => line.split('\t'));
  const lengths = rows.map((row) => Number(row[headings.indexOf('Length [m]')]));
  expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
  await withy.output.locator('.bp6-table-quadrant-main').hover();
  await page.mouse.wheel(0, -5000);
  await withy.output.getByText(rows[3][0], { exact: true }).click();
  await expectPicked(rows[3][0]);
  await page.keyboard.press('ControlOrMeta+c');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(rows[3][0]);
});

test('a run is watched and cancelled, leaves no result, and the next one works', async ({ withy }) => {
  await withy.pickCard(/Spherical dome/);
  await withy.type('Spacing', '0.1');
  const frames = await watchSolverFrames(withy.page);
  await withy.button('Form-find').click();
  await expect(withy.page.getByRole('img', { name: 'Residual while solving' })).toBeVisible(SOLVING);
  await expect.poll(frames, { ...SOLVING, intervals: [100] }).toBeGreaterThan(1);
  // A real click waits for the page to stand still, and the run may be over by then.
  await withy.button('Cancel').dispatchEvent('click');
  await expect(withy.state).toHaveText('Not run yet');
  await expect(withy.page.getByRole('img', { name: 'Residual while solving' })).toHaveCount(0);
  await withy.type('Spacing', '2');
  await withy.formFind();
});

test('an empty region and a surface too deep for one mat fail with advice, and without figures', async ({
  withy,
}) => {
  await withy.pickCard(/Spherical dome/);
  const before = await withy.model();
  for (const [height, advice] of [
    ['15', /region is empty.*Move its planes/],
    ['-9', /folds.*too deep for one mat/],
  ] as const) {
    await withy.type('Point z', height);
    await withy.formFind('Failed');
    await expect(withy.alert(advice)).toBeVisible();
    await expect(withy.output.getByRole('rowheader', { name: /stress/ })).toHaveCount(0);
    await withy.undo.click();
    await expect(withy.field('Point z')).toHaveValue('4.582');
  }
  await expect(withy.undo).toBeDisabled();
  expect(await withy.model()).toEqual(before);
});

/** Reading results: diagrams, the member panel, tables, steps and problems. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { expect, test } from './fixture.ts';
import { ELECTRON } from './hosts.ts';

/** Labels are painted on a canvas. From now on, keeps them. Returns the function that takes them. */
async function watchLabels(page: Page) {
  const painted = await page.evaluateHandle(() => {
    const labels = new Set<string>();
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
      labels.add(text);
      fillText.call(this, text, ...rest);
    };
    return labels;
  });
  return () => painted.evaluate((labels) => [...labels]);
}

const STEEL = {
  materials: [{ id: 'steel', E: 210e9, G: 81e9, density: 7850 }],
  sections: [{ id: 'bar', shape: 'rectangle', b: 0.05, h: 0.1 }],
};
const member = (id: string, nodes: string[], more = {}) => ({
  id,
  nodes,
  material: 'steel',
  section: 'bar',
  ...more,
});

test('the portal example shows the moments of hand statics', async ({ withy }) => {
  const { page } = withy;
  // A pitched portal on pins under a load w on plan, by Kleinlogel's formula, with the IPE 450 and 400 of the
  // section tables. It leaves out axial strain, which sets the tolerance. In kN and m.
  const [L, h, f, s] = [18, 6, 1.5, Math.hypot(9, 1.5)];
  const w = (1.35 * (1.8 + 66.3 * 9.81e-3) * s) / 9 + 1.5 * 3.6;
  const [k, m] = [((23130 / 33740) * h) / s, 1 + f / h];
  const eaves = (w * L ** 2 * (3 + 5 * m)) / (16 * (2 * (k + 1) + m + m * (1 + 2 * m)));
  const ridge = (w * L ** 2) / 8 - m * eaves;
  const near = (text: string, value: number) => Math.abs(parseFloat(text) / value - 1) < 0.005;

  await withy.pickCard(/Steel portal frame/);
  await page.keyboard.press('F5');
  await withy.solved();
  await withy.picker('Case').selectOption({ label: 'ULS snow' });
  const labels = await watchLabels(page);
  await withy.button('My').click();
  await withy.picker('Arrows').selectOption({ label: 'Reactions' });
  for (const value of [eaves, -eaves, eaves / h])
    await expect.poll(async () => (await labels()).some((text) => near(text, value))).toBe(true);

  await withy.item('left rafter').click();
  await page.getByRole('tab', { name: 'Member', exact: true }).click();
  const reading = (title: string) =>
    withy.output.getByRole('figure', { name: title }).locator('output').textContent();
  await withy.output.getByRole('figure', { name: 'Moment My' }).click({ position: { x: 3, y: 60 } });
  await expect(withy.output).toContainText('At 0.000 m from B');
  expect(near(await reading('Moment My'), eaves)).toBe(true);
  expect(near(await reading('Axial force N'), -((eaves / h) * 9 + ((w * L) / 2) * f) / s)).toBe(true);
  await page.keyboard.press('End');
  await expect(withy.output).toContainText(`At ${s.toFixed(3)} m from B`);
  expect(near(await reading('Moment My'), -ridge)).toBe(true);

  await page.getByRole('tab', { name: 'Displacements' }).click();
  await withy.output.getByTitle('Min uz, at C').last().click();
  await expect(withy.field('Id')).toHaveValue('C');
});

test('problems select their place, a table follows the selection, and edits solve by themselves', async ({
  withy,
}) => {
  const { page } = withy;
  const ids = Array.from({ length: 41 }, (_, i) => String(i));
  await withy.openModel({
    ...STEEL,
    plane: 'xz',
    // Members share their ids with nodes.
    nodes: [...ids.map((id, i) => ({ id, at: [i / 20, 0, 0] })), { id: 'stray', at: [1, 0, 1] }],
    members: ids.slice(1).map((id, i) => member(id, [ids[i], id])),
    supports: [{ node: '0', fixed: ['ux', 'uz'] }],
    loadCases: [{ id: 'tip', loads: [{ type: 'nodal', node: '40', force: [0, 0, -1000] }] }],
    analyses: [{ id: 'Statics', type: 'linear', load: 'tip' }],
  });
  await page.getByText('Auto-solve').click();
  await withy.solved('Failed');
  await page.getByRole('tab', { name: 'Problems 2' }).click();
  await withy.output.getByRole('button', { name: /Model check.*stray/ }).click();
  await expect(withy.field('Id')).toHaveValue('stray');
  await withy.output.getByRole('button', { name: /Statics.*mechanism/ }).click();
  await expect(withy.field('Position x')).toHaveValue('2');

  await page.getByRole('tab', { name: 'Summary' }).click();
  await page.getByPlaceholder('Find by id').fill('0');
  await withy.item('ux uz').click();
  await withy.button('ry').click();
  await expect(withy.state).toHaveText('Current');
  expect(await withy.figure('Moment My', 'kN·m')).toBe(2);
  await withy.output
    .getByRole('row', { name: /^Displacement/ })
    .getByRole('button', { name: '40' })
    .click();
  await expect(withy.inspector.getByRole('heading').first()).toHaveText('Member');
  await page.getByRole('tab', { name: 'Greatest forces' }).click();
  await expect(withy.output.locator('.picked').first()).toBeInViewport();
  await expect(withy.output.locator('.picked').first()).toHaveText('40');
});

test('a snap-through is followed by the slider and by clicks on its chart', async ({ withy }) => {
  const { page } = withy;
  // Von Mises' truss. While it is shallow, its limit load is 2 E A (h / a)³ / (3 √3), at a deflection of h (1 − 1 / √3).
  const [a, h, P] = [2, 0.1, 1e4];
  const limit = (2 * 210e9 * 0.005 * (h / a) ** 3) / (3 * Math.sqrt(3)) / P;
  await withy.openModel({
    ...STEEL,
    plane: 'xz',
    nodes: [-a, 0, a].map((x, i) => ({ id: 'ABC'[i], at: [x, 0, x ? 0 : h] })),
    members: ['AB', 'BC'].map((id) => member(id, [...id], { kind: 'truss' })),
    supports: ['A', 'C'].map((node) => ({ node, fixed: ['ux', 'uz'] })),
    loadCases: [{ id: 'push', loads: [{ type: 'nodal', node: 'B', force: [0, 0, -P] }] }],
    analyses: [
      {
        id: 'Snap',
        type: 'nonlinear',
        load: 'push',
        solver: 'arcLength',
        until: { node: 'B', dof: 'uz', value: -2.2 * h },
      },
    ],
  });
  await page.keyboard.press('F5');
  await withy.solved();
  const chart = withy.output.getByRole('img', { name: 'Load against displacement' });
  const shown = page.getByRole('status', { name: 'Step shown' });
  await expect(chart.locator('path[stroke-dasharray]').first()).toBeVisible();
  await chart
    .getByText(/limit point/i)
    .first()
    .click({ force: true });
  await expect(shown).toContainText(/limit point/i);
  expect(parseFloat(/factor ([\d.]+)/i.exec(await shown.textContent())[1]) / limit).toBeCloseTo(1, 2);
  const moved = /greatest ([\d.]+) mm/.exec(await page.getByText(/true scale, greatest/).textContent())[1];
  expect(parseFloat(moved) / (1e3 * h * (1 - 1 / Math.sqrt(3)))).toBeCloseTo(1, 2);
  await page.getByRole('slider', { name: 'Step' }).press('ArrowRight');
  await expect(shown).toContainText(/unstable/i);

  if (ELECTRON) return;
  for (const [format, start] of Object.entries({
    CSV: /\[mm\].*Limit point.*Unstable/s,
    SVG: /^<svg/,
    PNG: /^.PNG/,
  })) {
    const [download] = await Promise.all([page.waitForEvent('download'), withy.button(format).click()]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(start);
  }
});

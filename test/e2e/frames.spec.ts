/** Linear statics, buckling and modes, through the same forms and blocks as everything else. */
import { paletteOf } from '../../src-shared/drawing/palette.ts';
import { expect, SOLVING, test } from './fixture.ts';
import { pixelsOf } from './pixels.ts';

test('a cantilever built in the forms gives the closed forms', async ({ withy }) => {
  const { page } = withy;
  // Steel, and the IPE 200 of the section tables. Their three or four digits set the tolerance.
  const [E, density, A, Iy, Iz, L, P] = [210e9, 7850, 28.5e-4, 1943e-8, 142.4e-8, 3, 1e3];
  const expectFigure = async (label: RegExp, unit: string, value: number) =>
    expect((await withy.figure(label, unit)) / value).toBeCloseTo(1, 2);
  const run = async (outcome?: string) => {
    await withy.button('Run it').click();
    await withy.solved(outcome);
  };

  await withy.button('Empty project').click();
  await withy.add('member');
  await expect(withy.alert('Add at least 2 nodes first')).toBeVisible();
  await withy.add('material', 'From the library');
  await page.getByRole('radio', { name: 'Metals' }).click();
  await withy.button('Steel').click();
  await withy.add('section', 'From the library');
  await withy.button('IPE 200').click();
  await withy.add('node');
  await withy.add('node');
  await expect(withy.field('Id')).toHaveValue('2');
  await withy.type('Position x', '0');
  await withy.type('Position z', String(L));
  await withy.add('member');
  await expect
    .poll(() => pixelsOf(page.getByRole('img', { name: '2D view' }), paletteOf(false).picked))
    .toBeGreaterThan(100);
  await page.getByRole('tab', { name: 'Problems 1' }).click();
  await expect(withy.output).toContainText('no supports');

  await withy.add('support');
  await withy.add('load case');
  await withy.field('Load 1').selectOption({ label: 'At a node, or at every joint' });
  await withy.type('Force x', '1');
  await withy.type('Force z', '0');
  await withy.add('analysis', 'Linear statics');
  await run('Failed');
  await expect(withy.alert(/mechanism.*not a result/s)).toBeVisible();
  await expect(withy.picker('Mode')).toContainText('Mechanism');

  await withy.item('ux uy uz').click();
  for (const dof of ['rx', 'ry', 'rz']) await withy.button(dof).click();
  await run();
  await expectFigure(/^Displacement/, 'mm', (1e3 * P * L ** 3) / (3 * E * Iy));
  await expect(withy.output).toContainText('Equilibrium');

  await withy.item('Load case 1').click();
  await withy.type('Force z', '-1');
  await withy.type('Force x', '0');
  await withy.add('analysis', 'Buckling');
  await expect(withy.field('Id')).toHaveValue('Buckling');
  await run();
  await expectFigure(/Lowest buckling factor/, '', (Math.PI ** 2 * E * Iz) / (4 * L ** 2) / P);

  await withy.add('analysis', 'Modes of vibration');
  await expect(withy.field('Id')).toHaveValue('Modes');
  await run();
  await expectFigure(
    /Lowest frequency/,
    'Hz',
    (1.8751 ** 2 / (2 * Math.PI * L ** 2)) * Math.sqrt((E * Iz) / (density * A)),
  );
});

test('the frame examples show their linear, buckling and modal results', async ({ withy }) => {
  const { page } = withy;
  await withy.pickCard(/Steel portal frame/);
  await withy.button('Run all').click();
  await expect(withy.item('Sway buckling').getByRole('img', { name: /^Current/ })).toBeVisible(SOLVING);
  await withy.picker('Case').selectOption({ index: 1 });
  await withy.picker('Colour').selectOption({ label: 'Moment My' });
  await expect(page.getByRole('figure', { name: 'Legend' })).toContainText('Moment My [kN·m]');
  await page.getByRole('tab', { name: 'Reactions' }).click();
  await expect(withy.output).toContainText('[kN]');

  await withy.item('Sway buckling').click();
  await expect(withy.picker('Mode').locator(':checked')).toHaveText(/Mode 1/);
  expect(await withy.figure('Lowest buckling factor', '')).toBeGreaterThan(1);

  await withy.host.menu('close');
  await withy.pickCard(/lookout tower/);
  await page.keyboard.press('F5');
  await withy.solved();
  await withy.picker('Mode').selectOption({ index: 2 });
  await expect(page.getByText(/Mode 2: [\d.]+ Hz\. Mode shape/)).toBeVisible();
});

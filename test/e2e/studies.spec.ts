/** A study, a check and a spectral member, through the same forms and blocks as everything else. */
import { expect, test } from './fixture.ts';

test('a study is added under Studies, runs on its defaults, and goes stale with its own inputs', async ({
  withy,
}) => {
  const { page } = withy;
  await withy.button('Empty project').click();
  await withy.add('study', 'Beam between fixed pins');
  await expect(page.getByRole('treeitem', { level: 1, name: /^Studies 1/ })).toBeVisible();
  await withy.type('Load', '253.182');
  await withy.button('Run it').click();
  await withy.solved();
  // Merli et al. (2010), Table 2.
  expect(await withy.figure('Deflection at midspan', 'mm')).toBeCloseTo(-130.1, 0);
  const view = page.getByRole('region', { name: 'View' });
  await expect(view.getByRole('img', { name: 'Error against grid size' })).toBeVisible();

  await withy.add('node');
  await withy.item('Pinned beam').click();
  await expect(withy.state).toHaveText('Current');
  await withy.type('Load', '1500');
  await withy.field('Scheme').selectOption({ label: 'Transversal' });
  await withy.button('Run it').click();
  await withy.solved('Failed');
  await expect(withy.alert(/Use the tangential scheme/)).toBeVisible();
});

test('a check takes the selected member, and lays its answer over the frame’s', async ({ withy }) => {
  const { page } = withy;
  await withy.pickCard(/Curved lath/);
  await withy.item('b').click();
  await withy.add('analysis', 'Check by transfer matrix');
  await withy.button('Run it').click();
  await withy.solved();
  await expect(withy.output).toContainText('Agrees within 2 %');
  await expect(withy.output).toContainText('At 1, 2');
  await withy.item('Check').click();
  await withy.button('Run it').click();
  await withy.solved();
  await expect(page.getByRole('img', { name: 'Load against displacement of node tip' })).toBeVisible();
});

test('a spectral member and its composite section are set in the forms', async ({ withy }) => {
  await withy.pickCard(/Composite blade/);
  await withy.item('root → tip').click();
  await withy.type('Order', '1');
  await withy.type('Divisions', '2');
  await withy.item('Bent').click();
  await withy.button('Run it').click();
  await withy.solved();
  await expect(withy.alert(/may be out by about/)).toBeVisible();

  await withy.item('root → tip').click();
  await withy.type('Order', '6');
  await withy.item('General').click();
  await withy.type('Value, in N and m', '-1100');
  await withy.button('Run it').click();
  await withy.solved();
  expect(await withy.figure('Estimated error of spectral members', '%')).toBeLessThan(0.001);
});

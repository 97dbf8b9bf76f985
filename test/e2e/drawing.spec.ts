/** Drawing with a real mouse and keyboard. */
import { paletteOf } from '../../src-shared/drawing/palette.ts';
import { Board, watchCanvases } from './board.ts';
import { expect, test, type Withy } from './fixture.ts';
import { pixelsOf } from './pixels.ts';

async function emptyBoard(withy: Withy) {
  await withy.button('Empty project').click();
  const board = new Board(withy.page);
  await board.tool('Member').click();
  return board;
}

const lastStep = (withy: Withy, name: string) => expect(withy.undo).toHaveAccessibleName(`Undo ${name}`);

test('a portal frame is drawn in 2D, supported, loaded and solved', async ({ withy }) => {
  const { page } = withy;
  const board = await emptyBoard(withy);
  await board.survey(0, 2);
  await board.click(0, 0, 0);
  await board.click(0, 0, 4);
  await board.click(6, 0, 4);
  await page.mouse.move(...board.pixel([6, 0, 1]));
  await board.type('4');
  await expect(withy.item('m3')).toBeVisible();
  await board.keys('Escape', 'Escape');
  await expect(page.getByRole('checkbox', { name: 'Plane frame' })).toBeChecked();

  await board.drag([-1, 0, 0.7], [7, 0, -0.7]);
  await board.choose('Support', 'Pinned');
  await lastStep(withy, 'add pinned support');
  await board.click(2, 0, 4);
  await board.tool('Load').click();
  const canvases = await watchCanvases(page);
  await page.getByRole('textbox', { name: 'Value' }).pressSequentially('10');
  await board.submit();
  await expect.poll(canvases.texts).toContainEqual(expect.stringMatching(/^10(\.0+)? kN\/m$/));

  await withy.button('Run').click();
  await withy.solved();
  await withy.button('My').click();
  // Kleinlogel's two-hinged portal under a uniform load: wL²/4(2k + 3) at the corners, with k = h/L for one section.
  // It leaves out the shortening of the beam, which takes 0.1 % off.
  const [w, L, h] = [10, 6, 4];
  const corner = (w * L ** 2) / (4 * ((2 * h) / L + 3));
  for (const moment of [corner, (w * L ** 2) / 8 - corner]) {
    const isIt = (text: string) => Math.abs(Math.abs(parseFloat(text.replace('−', '-'))) / moment - 1) < 2e-3;
    await expect.poll(async () => (await canvases.texts()).some(isIt)).toBe(true);
  }
  expect(Math.abs(await withy.figure(/^Moment My/, 'kN·m')) / ((w * L ** 2) / 8 - corner)).toBeCloseTo(1, 2);
});

test('a space truss is built and solved in 3D, and nothing is drawn while it rests', async ({ withy }) => {
  const { page } = withy;
  const board = await emptyBoard(withy);
  await withy.button('3D').click();
  await page.getByRole('combobox', { name: 'Kind of new members' }).selectOption({ label: 'Truss bar' });
  await board.view.focus();
  await board.survey(0, 2);
  await page.getByRole('combobox', { name: 'Work plane' }).selectOption({ label: 'Plan XY' });
  await board.view.focus();
  await board.survey(0, 1);

  // Four legs of 2.5 m, from a square to a point 1.5 m over its middle.
  const feet = [
    [2, 0, 0],
    [-2, 0, 0],
    [0, 2, 0],
    [0, -2, 0],
  ];
  await board.click(...feet[0]);
  await board.type('0 0 1.5');
  await board.click(...feet[1]);
  await expect(withy.item('m2')).toBeVisible();
  await board.keys('Escape');
  for (const point of [feet[2], [0, 0, 1.5], feet[3]]) await board.click(...point);
  await expect(withy.item('m4')).toBeVisible();

  await board.choose('Support', 'Pinned');
  for (const foot of feet) await board.click(...foot);
  await board.keys('Escape');
  await board.click(0, 0, 1.5);
  await board.keys('l');
  await page.getByRole('textbox', { name: 'Value' }).pressSequentially('24');
  await board.submit();
  await lastStep(withy, 'add load');
  await board.keys('F5');
  await withy.solved();
  // By statics: a quarter of the load in each leg, over the sine of its slope.
  expect(await withy.figure(/^Axial force/, 'kN')).toBe(-24 / 4 / (1.5 / 2.5));
  expect((await withy.model()).plane).toBeUndefined();

  const canvases = await watchCanvases(page);
  await page.mouse.move(...board.pixel([3, 3, 0]));
  await page.mouse.down({ button: 'right' });
  await page.mouse.move(...board.pixel([4, 3, 0]), { steps: 3 });
  await page.mouse.up({ button: 'right' });
  await expect.poll(canvases.drawCalls).toBeGreaterThan(0);
  await expect.poll(canvases.paintsInHalfASecond).toBe(0);
});

test('a generated frame is dragged, arrayed, divided, hidden, and pasted into another project', async ({
  withy,
}) => {
  const { page } = withy;
  const board = await emptyBoard(withy);
  await board.tool('Generate').click();
  await page.getByText('Portal frame', { exact: true }).click();
  const preview = page.getByRole('figure', { name: 'Preview' });
  await page.getByLabel('Span', { exact: true }).fill('0');
  await expect(preview).toHaveText('Span: Must be greater than 0.');
  await page.getByLabel('Span', { exact: true }).fill('8');
  await expect(preview).toContainText('5 nodes, 4 members, 2 supports');
  await board.submit();
  await board.tool('Member').click();
  await board.survey(0, 2);
  await board.keys('Escape');

  await board.click(4, 0, 5.5);
  await board.drag([4, 0, 5.5], [3, 0, 3], false);
  await board.keys('Escape');
  await page.mouse.up();
  await lastStep(withy, 'generate portal frame');
  await board.drag([4, 0, 5.5], [4, 0, 5]);
  await lastStep(withy, 'drag');
  await expect(withy.field('Position z')).toHaveValue('5');

  await board.drag([9, 0, 2], [-1, 0, 1]);
  await board.keys('d');
  await board.submit();
  await lastStep(withy, 'divide');
  await board.keys('ControlOrMeta+g');
  await expect(withy.item('Group 1')).toBeVisible();
  const timber = () => pixelsOf(board.view, paletteOf(false).timber);
  await board.keys('h');
  await expect(withy.button('Show 4 hidden members')).toBeVisible();
  const rafters = await timber();
  await withy.button('Show 4 hidden members').click();
  await expect.poll(timber).toBeGreaterThan(1.5 * rafters);

  await board.keys('ControlOrMeta+a', 'ControlOrMeta+c', 'a');
  await board.type('0 5 0');
  await expect(withy.alert('now a space frame')).toBeVisible();
  const hall = await withy.model();
  expect([hall.plane, hall.members.length, hall.supports.length]).toEqual([undefined, 24, 8]);

  await withy.host.menu('close');
  await emptyBoard(withy);
  await board.keys('ControlOrMeta+v');
  await expect(page.getByText(/Enter pastes it where it was/)).toBeVisible();
  await board.type('1 0');
  await lastStep(withy, 'paste');
  const pasted = await withy.model();
  expect(pasted).toMatchObject({
    materials: hall.materials,
    sections: hall.sections,
    supports: hall.supports.slice(0, 2),
  });
  expect(pasted.nodes.map(({ at }) => at)).toContainEqual([5, 0, 5]);
  await board.view.focus();
  await board.keys('Delete');
  await expect(withy.alert('Removed 7 nodes, 6 members and 2 supports.')).toBeVisible();
});

test('without WebGL, the 2D view stands in and says why', async ({ withy }) => {
  const { page } = withy;
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest);
    };
  });
  await withy.pickCard(/lookout tower/);
  await expect(withy.alert(/needs WebGL 2/)).toBeVisible();
  const view = page.getByRole('img', { name: '2D view' });
  await expect.poll(() => pixelsOf(view, paletteOf(false).timber)).toBeGreaterThan(500);
  await withy.button('3D').click();
  await expect(view).toBeVisible();
});

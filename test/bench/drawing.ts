// Pointing and drawing in the real window, with a small and a large space grid, each member loaded.
// A time runs from the pointer's event until the window has answered it, which for a click includes the panes.
import { rmSync } from 'node:fs';
import { ensureBuilt } from '../../scripts/builtParts.js';
import { spaceGrid } from '../../src-shared/generators/roofs.ts';
import { emptyDocument } from '../../src-shared/model/model.ts';
import { withLoads } from '../../src-shared/modelling/assign.ts';
import { furnished, withItems } from '../../src-shared/modelling/copy.ts';
import { Board, watchCanvases } from '../e2e/board.ts';
import { Withy } from '../e2e/fixture.ts';
import { launchChromium } from '../e2e/hosts.ts';

const REPEATS = 9;
const MOST_MILLISECONDS = 30;

/** Runs in the page. It times pointer events, and counts the frames of the 3D view. */
const STOPWATCH = `
  window.laps = [];
  window.frameCount = 0;
  let began;
  for (const type of ['pointermove', 'pointerdown', 'pointerup']) {
    addEventListener(type, () => (began = performance.now()), { capture: true });
    addEventListener(type, () => laps.push(performance.now() - began));
  }
  const { clear } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.clear = function (mask) {
    if (mask & this.COLOR_BUFFER_BIT) frameCount++;
    clear.call(this, mask);
  };`;

function gridOf(bays: number) {
  const items = spaceGrid.generate({ baysX: bays, baysY: bays });
  const { document } = withItems(...furnished(emptyDocument(), items, {}));
  return withLoads(
    document,
    'Q',
    document.members.map(({ id }) => ({ type: 'distributed', member: id, start: [0, 0, -1e3] })),
  );
}

async function measure(withy: Withy, bays: number) {
  const { page } = withy;
  const board = new Board(page);
  const model = gridOf(bays);
  await withy.openModel(model);
  await page.evaluate(STOPWATCH);
  const canvases = await watchCanvases(page);
  const settle = async () => {
    for (let tries = 0; tries < 40 && (await canvases.paintsInHalfASecond()) > 0; tries++);
  };
  const { x, y, width, height } = await board.view.boundingBox();
  async function median(click: boolean) {
    const times: number[] = [];
    for (let i = 0; i < REPEATS; i++) {
      const move = () => page.mouse.move(x + width / 2 + 7 * i, y + height / 2 + 3 * i);
      if (click) await move();
      await page.evaluate('laps.length = 0');
      if (click) await page.mouse.down().then(() => page.mouse.up());
      else await move();
      times.push(await page.evaluate('laps.reduce((a, b) => a + b, 0)'));
    }
    return times.sort((a, b) => a - b)[REPEATS >> 1];
  }

  const rows = [];
  for (const view of ['3D', '2D']) {
    if (view === '2D') {
      await withy.button('2D').click();
      await page.getByText('Whole depth').click();
    }
    await settle();
    const [calls, frames] = [await canvases.drawCalls(), await page.evaluate<number>('frameCount')];
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.wheel(0, -10);
    await settle();
    const drawCalls =
      ((await canvases.drawCalls()) - calls) / ((await page.evaluate<number>('frameCount')) - frames);
    const [hover, click] = [await median(false), await median(true)];
    await board.keys('Escape', 'm');
    const snap = await median(false);
    await board.keys('Escape');
    await settle();
    rows.push({
      members: model.members.length,
      view,
      'hover [ms]': hover.toFixed(1),
      'snap [ms]': snap.toFixed(1),
      'click [ms]': click.toFixed(1),
      'draw calls': view === '3D' ? drawCalls.toFixed(0) : '–',
      'idle paints': await canvases.paintsInHalfASecond(),
      target: `${MOST_MILLISECONDS} ms: ${Math.max(hover, snap, click) < MOST_MILLISECONDS ? 'met' : 'missed'}`,
    });
  }
  return rows;
}

export async function run() {
  if (!ensureBuilt()) throw new Error('The build failed.');
  const browser = await launchChromium();
  const withy = new Withy(browser);
  const rows = [];
  try {
    for (const bays of [5, 50]) {
      await withy.start();
      rows.push(...(await measure(withy, bays)));
    }
  } finally {
    await withy.host?.close();
    await browser.close();
    rmSync(withy.folder, { recursive: true, force: true });
  }
  console.table(rows);
}

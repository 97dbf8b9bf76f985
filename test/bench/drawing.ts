// Pointing and drawing in the real window, with a small and a large space grid, each member loaded.
// A time is the processor time of the window's scripts, from the pointer's event to the end of the frame that shows it.
// That of a click includes the inspector and the other panes.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt } from '../../scripts/builtParts.js';
import { spaceGrid } from '../../src-shared/generators/roofs.ts';
import { emptyDocument } from '../../src-shared/model/model.ts';
import { withLoads } from '../../src-shared/modelling/assign.ts';
import { furnished, withItems } from '../../src-shared/modelling/copy.ts';
import { Board, watchCanvases } from '../e2e/board.ts';
import { Withy } from '../e2e/fixture.ts';
import { launchChromium } from '../e2e/hosts.ts';

const REPEATS = 7;
const MOST_MILLISECONDS = 30;

/** Runs in the page. It counts the frames of the 3D view. */
const FRAME_COUNTER = `
  window.frameCount = 0;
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
  const path = join(withy.folder, `grid-${bays}.json`);
  writeFileSync(path, JSON.stringify(model));
  page.setDefaultTimeout(120_000);
  await withy.open(path);
  await board.view.waitFor();
  await page.evaluate(FRAME_COUNTER);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  async function clock() {
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
    const { metrics } = await session.send('Performance.getMetrics');
    return 1e3 * metrics.find(({ name }) => name === 'ScriptDuration').value;
  }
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
      const began = await clock();
      if (click) await page.mouse.down().then(() => page.mouse.up());
      else await move();
      times.push((await clock()) - began);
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
      'pick [ms]': hover.toFixed(1),
      'snap [ms]': snap.toFixed(1),
      'click [ms]': click.toFixed(1),
      'draw calls': view === '3D' ? drawCalls.toFixed(0) : '–',
      'idle paints': await canvases.paintsInHalfASecond(),
      target: `pick and snap in ${MOST_MILLISECONDS} ms: ${Math.max(hover, snap) < MOST_MILLISECONDS ? 'met' : 'missed'}`,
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

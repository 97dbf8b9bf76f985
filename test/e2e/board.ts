/** Points at places in the model, as a user does: by watching the coordinates under the view. */
import { expect, type Page } from '@playwright/test';

type Pixel = [x: number, y: number];

export class Board {
  readonly page: Page;
  /** The pixel of the origin, and the step on the screen for a metre along each axis. */
  private origin: Pixel = [0, 0];
  private readonly steps: Pixel[] = [
    [0, 0],
    [0, 0],
    [0, 0],
  ];

  constructor(page: Page) {
    this.page = page;
  }

  get view() {
    return this.page.getByRole('img', { name: /^[23]D view$/ });
  }

  get field() {
    return this.page.getByRole('textbox', { name: 'Point or length' });
  }

  tool(name: string) {
    return this.page.getByRole('toolbar', { name: 'Tools' }).getByRole('button', { name, exact: true });
  }

  async choose(drawer: string, item: string) {
    await this.tool(drawer).click();
    await this.page.getByRole('menuitem', { name: new RegExp(`^${item}`) }).click();
    await expect(this.page.getByRole('menu')).toHaveCount(0);
  }

  /** Learns where the two axes of the work plane run. A tool must be asking for its first point. */
  async survey(u: number, v: number) {
    const { x, y, width, height } = await this.view.boundingBox();
    const pixels: Pixel[] = [
      [x + width - 20, y + height - 20],
      [x + width - 220, y + height - 20],
      [x + width - 20, y + 120],
    ];
    await this.page.keyboard.press('s');
    const seen: number[][] = [];
    for (const pixel of pixels) {
      const before = await this.field.getAttribute('placeholder');
      await this.page.mouse.move(...pixel);
      await expect(this.field).not.toHaveAttribute('placeholder', before);
      seen.push((await this.field.getAttribute('placeholder')).split(/\s+/).map(Number));
    }
    await this.page.keyboard.press('s');
    const [[a, c], [b, d]] = [1, 2].map((i) => [seen[i][u] - seen[0][u], seen[i][v] - seen[0][v]]);
    for (const k of [0, 1]) {
      const [p, q] = [1, 2].map((i) => (pixels[i][k] - pixels[0][k]) / (a * d - b * c));
      [this.steps[u][k], this.steps[v][k]] = [p * d - q * c, q * a - p * b];
      this.origin[k] = pixels[0][k] - seen[0][u] * this.steps[u][k] - seen[0][v] * this.steps[v][k];
    }
  }

  /** A little beside the point, as a hand would be. */
  pixel(point: number[]) {
    return this.origin.map((start, k) =>
      point.reduce((sum, x, i) => sum + x * this.steps[i][k], start + 2),
    ) as Pixel;
  }

  async click(...point: number[]) {
    await this.page.mouse.click(...this.pixel(point));
  }

  /** Without `drop`, the button is still down at the end. */
  async drag(from: number[], to: number[], drop = true) {
    await this.page.mouse.move(...this.pixel(from));
    await this.page.mouse.down();
    await this.page.mouse.move(...this.pixel(to), { steps: 4 });
    if (drop) await this.page.mouse.up();
  }

  async keys(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Presses Enter in a dialog, and waits for it to close. */
  async submit() {
    await expect(this.page.getByRole('dialog').locator(':focus')).toBeVisible();
    await this.keys('Enter');
    await expect(this.page.getByRole('dialog')).toHaveCount(0);
  }

  async type(...lines: string[]) {
    for (const line of lines) {
      await this.page.keyboard.type(line);
      await this.page.keyboard.press('Enter');
    }
  }
}

/** From now on, notes the text that the canvases paint, and counts their strokes and WebGL's draw calls. */
export async function watchCanvases(page: Page) {
  const seen = await page.evaluateHandle(() => {
    const notes = { texts: new Set<string>(), strokes: 0, drawCalls: 0 };
    const watch = (prototype: object, name: string, note: (first: string) => unknown) => {
      const original = prototype[name];
      prototype[name] = function (...given: [string]) {
        note(given[0]);
        return original.apply(this, given);
      };
    };
    watch(CanvasRenderingContext2D.prototype, 'fillText', (text) => notes.texts.add(text));
    for (const name of ['stroke', 'fill'])
      watch(CanvasRenderingContext2D.prototype, name, () => notes.strokes++);
    for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced'])
      watch(WebGL2RenderingContext.prototype, name, () => notes.drawCalls++);
    return notes;
  });
  const paints = () => seen.evaluate(({ strokes, drawCalls }) => strokes + drawCalls);
  return {
    texts: () => seen.evaluate(({ texts }) => [...texts]),
    strokes: () => seen.evaluate(({ strokes }) => strokes),
    drawCalls: () => seen.evaluate(({ drawCalls }) => drawCalls),
    async paintsInHalfASecond() {
      const before = await paints();
      await page.waitForTimeout(500);
      return (await paints()) - before;
    },
  };
}

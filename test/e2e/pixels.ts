/** Looks at what the canvases really show. */
import type { Locator, Page } from '@playwright/test';

/** How many pixels of an element have this colour, give or take a little. */
export async function pixelsOf(element: Locator, colour: string) {
  const bytes = (await element.screenshot()).toString('base64');
  return element.page().evaluate(
    async ({ bytes, colour }) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      const wanted = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
      let count = 0;
      for (let i = 0; i < data.length; i += 4)
        count += Number(wanted.every((value, k) => Math.abs(data[i + k] - value) < 30));
      return count;
    },
    { bytes, colour },
  );
}

/**
 * From now on, keeps each different picture that the 3D view draws while the residual plot is up. A run can be
 * over before a screenshot is, so this works within the page. Returns the function that counts them.
 */
export async function watchSolverFrames(page: Page) {
  const frames = await page.evaluateHandle(() => {
    const seen = new Set<string>();
    const { clear } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.clear = function (mask) {
      clear.call(this, mask);
      if (seen.size < 5 && document.querySelector('[aria-label="Residual while solving"] svg')) {
        queueMicrotask(() => seen.add(this.canvas.toDataURL()));
      }
    };
    return seen;
  });
  return () => frames.evaluate((seen) => seen.size);
}

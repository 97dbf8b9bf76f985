import { expect, it } from 'vitest';
import { isRefusal } from '../../src-main/errors.ts';
import { damaged, drawing, modelIn, soundFiles } from './damage.ts';

it.each(await soundFiles())('reads a damaged %s, or refuses it in words of its own', async (name, bytes) => {
  await modelIn(name, bytes);
  const draw = drawing(7);
  // Each Rhino file takes an instance of its library.
  for (let run = 0; run < (name.endsWith('.3dm') ? 5 : 40); run++) {
    await modelIn(name, damaged(name, bytes, draw)).catch((error) => {
      if (!isRefusal(error)) throw error;
      expect(error.message).not.toMatch(/Cannot read prop|is not a function|is not iterable|\[object/);
    });
  }
});

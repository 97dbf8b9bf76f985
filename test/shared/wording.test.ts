import { expect, test } from 'vitest';
import { inSentence } from '../../src-shared/wording.ts';

test('within a sentence, only surnames and symbols keep their capital', () => {
  const labels = ['Lath section', 'Poisson’s ratio', 'Newmark β', 'E along the grain'];
  expect(labels.map(inSentence)).toEqual(['lath section', ...labels.slice(1)]);
});

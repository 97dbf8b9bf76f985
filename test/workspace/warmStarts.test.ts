import { expect, test } from 'vitest';
import { keepWarmStart, warmStartFor } from '../../src-main/workspace/warmStarts.ts';

const project = () => ({ latestState: (analysis) => `stored ${analysis}` });

test('a form finding starts from its last shape alone, and anything else from its stored state', () => {
  const [file, other] = [project(), project()];
  keepWarmStart(file, 'Form', { state: { kind: 'formed', assembly: 'large', last: 'first' } });
  keepWarmStart(file, 'Form', { state: { kind: 'formed', assembly: 'large', last: 'second' } });
  // A run that fails leaves no state, and the shape before it is still the best start.
  keepWarmStart(file, 'Form', {});
  keepWarmStart(file, 'Load', { state: { kind: 'loaded' } });
  expect(warmStartFor(file, 'Form')).toEqual({ kind: 'formed', last: 'second' });
  expect(warmStartFor(file, 'Load')).toBe('stored Load');
  expect(warmStartFor(other, 'Form')).toBe('stored Form');
});

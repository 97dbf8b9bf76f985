/** The same reference cases that `withy verify` runs. */
import { describe, expect, test } from 'vitest';
import { METHODS } from '../../src-main/verification/methods.ts';
import { judge } from '../../src-main/verification/reference.ts';

describe.each([...METHODS])('%s', (method, cases) => {
  test.each(cases)('$name', (reference) => {
    const verdicts = judge(method, reference);
    expect(verdicts).not.toEqual([]);
    expect(verdicts.filter(({ passed }) => !passed)).toEqual([]);
  });
});

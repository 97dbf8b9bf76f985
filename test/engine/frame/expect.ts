import { expect } from 'vitest';
import { agree } from '../../../src-main/verification/frames/models.ts';
import { runAll } from '../../../src-main/verification/reference.ts';

/** Within a fraction of the largest expected value. */
export function expectClose(
  computed: number | readonly number[],
  expected: number | readonly number[],
  relative = 1e-7,
) {
  const check = agree('', computed, expected, relative);
  expect(
    Math.abs(check.computed - check.expected),
    `${check.computed} for ${check.expected}`,
  ).toBeLessThanOrEqual(check.tolerance);
}

/** The message with which the analysis "a" fails. */
export function refusalOf(model: unknown) {
  const { result } = runAll(model).a;
  expect(result.status).toBe('failed');
  expect(result.displacements ?? result.factors ?? result.frequencies).toBeUndefined();
  return result.message;
}

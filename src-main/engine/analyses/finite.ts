/**
 * The guard at the engine's exit: no NaN or infinity leaves as a result. Blocks are not held to it, since they
 * mark a place without a value by NaN, and the radius of a straight bar by infinity.
 */
import { AnalysisFailure, type Solution } from './context.ts';

const CURE =
  'Look for a size, stiffness, mass or load that is far too large or too small, and check its unit.';

const vouched = new WeakSet<object>();

/** Spares the guard its walk through large parts of a result, whose numbers all follow from finite `sources`. */
export function vouchFor(parts: readonly object[], sources: readonly Float64Array[]): void {
  for (const values of sources) {
    let sum = 0;
    for (let i = 0; i < values.length; i++) sum += 0 * values[i];
    if (sum !== 0) return;
  }
  for (const part of parts) vouched.add(part);
}

/** The keys that lead to the first number that is not finite. */
function pathToWild(value: unknown): string[] | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : [];
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) {
    // A loop of our own over both kinds of array would make V8 turn every number in them into an object.
    if (value.every(Number.isFinite)) return undefined;
    for (const item of value) {
      const path = pathToWild(item);
      if (path) return path;
    }
  } else if (ArrayBuffer.isView(value)) return pathToWild(Array.from(value as Float64Array));
  else if (!vouched.has(value)) {
    for (const key in value) {
      const path = pathToWild((value as Record<string, unknown>)[key]);
      if (path) return [key, ...path];
    }
  }
  return undefined;
}

/** @throws AnalysisFailure */
export function finiteSolution(solution: Solution): Solution {
  const wild = pathToWild(solution.values)?.join('.');
  if (wild === undefined) return solution;
  throw new AnalysisFailure(`The arithmetic breaks down: "${wild}" has no finite value. ${CURE}`);
}

/** Without evidence that is not finite, and with the likely cause where the message quotes such a number. */
export function finiteFailure({ message, evidence }: AnalysisFailure): AnalysisFailure {
  return new AnalysisFailure(
    /\bNaN\b|\bInfinity\b/.test(message) ? `The arithmetic breaks down. ${CURE} ${message}` : message,
    pathToWild(evidence.values) === undefined ? evidence : {},
  );
}

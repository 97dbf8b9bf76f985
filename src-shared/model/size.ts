/** Holds a document to the limits, before a schema looks at it. The document may be anything. */
import { LIMITS, LIST_LIMITS, pastLimit } from '../limits.ts';
import { ModelError, problemAt } from './problems.ts';

/** The number of values within each large list or object. */
export type Sizes = WeakMap<object, number>;

const LARGE = 2000;

/**
 * Parts that are in `sizes` already are taken as sound, and the other large ones are added.
 * @throws ModelError at the first limit that is passed
 */
export function checkSize(document: unknown, sizes: Sizes = new WeakMap()): Sizes {
  const path: (string | number)[] = [];
  const refuse = (cause: string, at = path): never => {
    throw new ModelError([problemAt(document, [...at], cause)]);
  };
  let total = 0;

  function visitPart(key: string | number, part: unknown): void {
    // Most parts are ordinary numbers and texts, which need no place.
    const isOrdinary =
      typeof part === 'number'
        ? Math.abs(part) <= LIMITS.magnitude
        : typeof part === 'string' && part.length <= LIMITS.idLength;
    if (isOrdinary && total < LIMITS.values) return void total++;
    path.push(key);
    if (key === 'id' && typeof part === 'string' && part.length > LIMITS.idLength)
      refuse(`Has ${pastLimit(LIMITS.idLength, 'characters')}.`);
    visit(part);
    path.pop();
  }

  function visitParts(value: object): void {
    if (path.length >= LIMITS.nesting)
      refuse(`Is nested ${pastLimit(LIMITS.nesting, 'deep')}.`, path.slice(0, 3));
    const name = path.length === 1 ? String(path[0]) : undefined;
    if (Array.isArray(value)) {
      const most = name === undefined ? Infinity : (LIST_LIMITS.get(name) ?? LIMITS.items);
      if (value.length > most) refuse(`Has ${pastLimit(most, 'items')}.`);
      for (let i = 0; i < value.length; i++) visitPart(i, value[i]);
      return;
    }
    const [keys, most] = [Object.keys(value), name === 'parameters' ? LIMITS.parameters : LIMITS.keys];
    if (keys.length > most) refuse(`Has ${pastLimit(most, 'keys')}.`);
    for (const key of keys) visitPart(key, (value as Record<string, unknown>)[key]);
  }

  function visit(value: unknown): void {
    const before = total++;
    if (typeof value === 'number' && Math.abs(value) > LIMITS.magnitude && Number.isFinite(value))
      refuse(`${value} is beyond ±${LIMITS.magnitude}, the limit for any number.`);
    if (typeof value === 'object' && value !== null) {
      const known = sizes.get(value);
      if (known) total = before + known;
      else visitParts(value);
      if (total - before > LARGE && total <= LIMITS.values) sizes.set(value, total - before);
    }
    if (total > LIMITS.values) refuse(`The model has ${pastLimit(LIMITS.values, 'values')}.`, []);
  }

  visit(document);
  return sizes;
}

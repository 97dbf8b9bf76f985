/** JSON as pieces of UTF-8. They pass between threads without a copy, and may together be longer than a string can be. */
import { isRecord } from '../../src-shared/model/problems.ts';

/** An object is taken apart if it lies no deeper than a case's entries, and is not keyed by the ids of a large model. */
const [DEEPEST, MOST_KEYS] = [3, 1000];
const PIECE_LETTERS = 2 ** 20;

/** Together, the pieces are what `JSON.stringify` gives. Each has a buffer of its own. */
export function jsonBytes(data: object): Uint8Array[] {
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  let text = '';
  const write = (value: unknown, depth: number): void => {
    const keys = depth < DEEPEST && isRecord(value) ? Object.keys(value) : undefined;
    if (keys && keys.length <= MOST_KEYS) {
      const fields = value as Record<string, unknown>;
      text += '{';
      keys
        .filter((key) => fields[key] !== undefined)
        .forEach((key, i) => {
          text += `${i > 0 ? ',' : ''}${JSON.stringify(key)}:`;
          write(fields[key], depth + 1);
        });
      text += '}';
    } else text += JSON.stringify(value);
    if (text.length < PIECE_LETTERS && depth > 0) return;
    pieces.push(encoder.encode(text));
    text = '';
  };
  write(data, 0);
  return pieces;
}

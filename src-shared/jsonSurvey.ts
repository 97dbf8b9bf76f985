/** Holds JSON text to the limits in one quick pass, before anything is built from it. It need not be valid. */
import { LIMITS, pastLimit } from './limits.ts';

const [QUOTE, BACKSLASH, COMMA, COLON, LIST, OBJECT, LIST_END, OBJECT_END] = [...'"\\,:[{]}'].map((mark) =>
  mark.charCodeAt(0),
);

export interface Survey {
  values: number;
  keys: number;
  /** The first limit that is passed. The counts stop there. */
  past?: { offset: number; cause: string };
}

/** The place of the quote that closes the text which opens at `at`. */
function textEnd(text: string, at: number): number {
  let end = at + 1;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code === QUOTE) break;
    if (code === BACKSLASH) end++;
  }
  return end;
}

export function surveyJson(text: string): Survey {
  /** For each bracket that is open, how many more commas it may hold, and the bracket. */
  const [room, brackets] = [new Int32Array(LIMITS.nesting + 1), new Uint8Array(LIMITS.nesting + 1)];
  let [values, keys, depth, opened] = [1, 0, 0, false];
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code <= 32) continue;
    const closes = code === LIST_END || code === OBJECT_END;
    let cause: string | undefined;
    if ((code === COMMA || (opened && !closes)) && ++values > LIMITS.values)
      cause = `The model has ${pastLimit(LIMITS.values, 'values')}.`;
    opened = code === LIST || code === OBJECT;
    if (code === QUOTE) offset = textEnd(text, offset);
    else if (code === COLON) keys++;
    else if (closes) depth = Math.max(0, depth - 1);
    else if (opened) {
      if (++depth > LIMITS.nesting) cause = `Brackets are nested more than ${LIMITS.nesting} deep.`;
      brackets[depth] = code;
      // A list of the model itself lies in the outermost object.
      const isOfModel = depth === 2 && brackets[1] === OBJECT;
      room[depth] = code === OBJECT ? LIMITS.keys : isOfModel ? LIMITS.items : LIMITS.values;
    } else if (code === COMMA && depth > 0 && --room[depth] === 0) {
      cause ??=
        brackets[depth] === OBJECT
          ? `An object has ${pastLimit(LIMITS.keys, 'keys')}.`
          : `A list has ${pastLimit(LIMITS.items, 'items')}.`;
    }
    if (cause) return { values, keys, past: { offset, cause } };
  }
  return { values, keys };
}

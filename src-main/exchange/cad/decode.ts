/** The text of a CAD file. Only the names of its layers and blocks depend on the code page. */
import { isAscii, isUtf8 } from 'node:buffer';
import { LIMITS, occurrences, pastLimit } from '../../../src-shared/limits.ts';
import { decodeText } from '../text.ts';
import type { Drawing } from './drawing.ts';

/** Unicode where the bytes are that. Otherwise in the chosen encoding, the declared one, or Windows-1252. */
export function drawingText(drawing: Drawing, bytes: Uint8Array, chosen?: string, declared?: string): string {
  const wide = bytes[0] === 0 || bytes[1] === 0 || (bytes[0] >= 0xfe && bytes[1] >= 0xfe);
  if (!wide && isAscii(bytes))
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  if (wide || isUtf8(bytes)) return decodeText(bytes, drawing.name);
  if (!chosen && !declared) drawing.note('assumed', () => 'Text that is not Unicode is in Windows-1252.');
  return new TextDecoder(chosen ?? declared ?? 'windows-1252').decode(bytes);
}

const [LINE_FEED, RETURN] = [10, 13];

/** One line after another, so that a limit is met without splitting the whole file first. */
export class LineReader {
  /** Of the line that was read last, from 1. */
  number = 0;
  readonly #text: string;
  #at = 0;

  constructor(drawing: Drawing, text: string) {
    if (['\n', '\r'].some((end) => occurrences(text, end, LIMITS.lines) > LIMITS.lines))
      drawing.refuse(`It has ${pastLimit(LIMITS.lines, 'lines')}.`);
    this.#text = text;
  }

  get place(): string {
    return `line ${this.number}`;
  }

  /** Nothing at the end. Up to three returns before a line feed belong to it, as after a careless conversion. */
  next(): string | undefined {
    const [text, start] = [this.#text, this.#at];
    if (start > text.length) return undefined;
    let end = start;
    while (end < text.length && text.charCodeAt(end) !== LINE_FEED && text.charCodeAt(end) !== RETURN) end++;
    let feed = end;
    while (feed < end + 3 && text.charCodeAt(feed) === RETURN) feed++;
    this.#at = 1 + (text.charCodeAt(feed) === LINE_FEED ? feed : end);
    this.number++;
    return text.slice(start, end);
  }
}

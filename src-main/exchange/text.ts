/** Turns the bytes of a text file into a string. Where they leave the encoding in doubt, the file is refused. */
import type { Note } from '../../src-shared/exchange.ts';
import { occurrences } from '../../src-shared/limits.ts';
import { Refusal } from '../errors.ts';

const SAMPLED_BYTES = 4096;

/** Without a byte-order mark, UTF-16 shows in the zero byte of every character that is ASCII. */
function unicodeOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLED_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (8 * Math.abs(zeros[0] - zeros[1]) <= sample.length) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Such as "line 3, column 14". */
export function placeIn(text: string, offset: number): string {
  const before = text.slice(0, offset);
  // A file has line feeds, with or without returns, or returns alone.
  const end = before.includes('\n') ? '\n' : '\r';
  return `line ${1 + occurrences(before, end, Infinity)}, column ${offset - before.lastIndexOf(end)}`;
}

function decoded(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, '');
  } catch {
    return undefined;
  }
}

/** Western text has its accents among plain letters, and no signs inside its words. */
const NOT_WESTERN = /[^\0-\x7f\xa0]{3}|[\x81\x8d\x8f\x90\x9dƒ]|\p{L}[¡-©«¬®¯±¶¸¹¼-¿³]\p{Ll}/u;

/** Whole words with the capitals and the share of vowels that Greek, Hebrew or Chinese bytes would not have. */
function readsAsCyrillic(text: string): boolean {
  const words =
    text.replace(/[№«»–—°·µ\xa0]/g, ' ').match(/(?<![a-z])[a-z]*[^\0-\x7f][^\0-@[-`{-\x7f]*/gi) ?? [];
  const letters = words.join('').toLowerCase();
  const share = (kind: RegExp): number => (letters.match(kind)?.length ?? 0) / letters.length;
  return (
    words.some((word) => /[а-я]{3}/.test(word)) &&
    words.every((word) => /^[А-ЯЁЄІЇ]*[а-яёєії]*$/.test(word)) &&
    share(/[аеиоуыяі]/g) >= 0.3 &&
    share(/[йфъьэющ]/g) < 0.15
  );
}

/** The Windows code page of text that is not UTF-8. Nothing, if it is another, or UTF-8 with stray bytes. */
function codePageOf(bytes: Uint8Array): string | undefined {
  const as = (encoding: string): string => new TextDecoder(encoding).decode(bytes);
  if (readsAsCyrillic(as('windows-1251'))) return 'windows-1251';
  const mixed = /[^\0-\x7f\uFFFD]/.test(as('utf-8')) || as('windows-1252').startsWith('ï»¿');
  return mixed || NOT_WESTERN.test(as('windows-1252')) ? undefined : 'windows-1252';
}

function checkLabel(encoding: string): void {
  try {
    new TextDecoder(encoding);
  } catch {
    throw new Refusal(`"${encoding}" is not a known encoding. Give one such as windows-1250 or shift_jis.`);
  }
}

/**
 * Unicode is read as such. Other text is in `encoding`, or else in Windows-1252 or, where its words show it,
 * Windows-1251. A code page that was not given is added to `notes`.
 */
export function decodeText(bytes: Uint8Array, name: string, encoding?: string, notes?: Note[]): string {
  if (encoding !== undefined) checkLabel(encoding);
  const unicode = unicodeOf(bytes);
  const text = decoded(bytes, unicode);
  if (text !== undefined) return text;
  const codePage = unicode === 'utf-8' ? (encoding ?? codePageOf(bytes)) : undefined;
  const legacy = codePage && decoded(bytes, codePage);
  if (legacy) {
    const word = /[\p{L}\d]{0,20}[^\0-\x7f][\p{L}\d]{0,20}/u.exec(legacy)?.[0];
    const text = `${name} is not Unicode, and was read as ${codePage}, in which it has "${word}".`;
    if (!encoding) notes?.push({ kind: 'assumed', text });
    return legacy;
  }
  const broken = new TextDecoder(codePage ?? unicode).decode(bytes);
  const cause =
    unicode !== 'utf-8'
      ? 'The text is cut off or damaged.'
      : encoding
        ? `This is not ${encoding} text.`
        : 'This is not Unicode text, and its code page is in doubt. Save the file as UTF-8.';
  throw new Refusal(`${name}, ${placeIn(broken, broken.indexOf('\uFFFD'))}: ${cause}`);
}

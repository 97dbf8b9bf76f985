/** The records of a DXF file, in text or binary. Each starts at a group code 0, and holds the tags up to the next. */
import { LIMITS, occurrences, pastLimit } from '../../../src-shared/limits.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { drawingText, LineReader } from './decode.ts';
import { notANumber, numberIn, type Drawing } from './drawing.ts';

/** Of the texts, only these are read: types, names, layers and the header's variables. */
const NAMES = [0, 2, 8, 9];

/** All of a file's tags, without an object for each. The value of a name is its index in `names`. */
interface Tags {
  codes: Uint8Array;
  values: Float64Array;
  count: number;
  names: string[];
  /** What a record's position counts. */
  counted: 'line' | 'byte';
}

export class DxfRecord {
  readonly type: string;
  /** The vertices of a polyline, or what a block holds. */
  readonly children: DxfRecord[] = [];
  readonly #file: Tags;
  readonly #position: number;
  readonly #first: number;
  #end: number;

  constructor(type: string, position: number, file: Tags) {
    this.type = type;
    this.#position = position;
    this.#file = file;
    this.#first = this.#end = file.count;
  }

  /** Such as "line 12". */
  get place(): string {
    return `${this.#file.counted} ${this.#position}`;
  }

  /** Only the file's last record can take more. */
  add(code: number, value: string | number): void {
    const { codes, values, names } = this.#file;
    codes[this.#end] = code;
    // Most objects lie on the layer of the one before.
    values[this.#end] =
      typeof value === 'number' ? value : (value === names.at(-1) ? names.length : names.push(value)) - 1;
    this.#file.count = ++this.#end;
  }

  tags(): [code: number, value: string | number][] {
    const { codes, values, names } = this.#file;
    return Array.from(values.subarray(this.#first, this.#end), (value, i) => {
      const code = codes[this.#first + i];
      return [code, NAMES.includes(code) ? names[value] : value];
    });
  }

  text(code: number): string {
    return this.#file.names[this.number(code, -1)] ?? '';
  }

  number(code: number, otherwise = 0): number {
    const { codes, values } = this.#file;
    for (let i = this.#first; i < this.#end; i++) if (codes[i] === code) return values[i];
    return otherwise;
  }

  numbers(code: number): number[] {
    const { codes, values } = this.#file;
    return [...values.subarray(this.#first, this.#end)].filter((_, i) => codes[this.#first + i] === code);
  }

  /** Each point whose x has this code. */
  points(code: number): Vector[] {
    const { codes, values } = this.#file;
    const points: [number, number, number][] = [];
    for (let i = this.#first; i < this.#end; i++) {
      if (codes[i] === code) points.push([values[i], 0, 0]);
      else if (points.length > 0 && (codes[i] === code + 10 || codes[i] === code + 20))
        points[points.length - 1][(codes[i] - code) / 10] = values[i];
    }
    return points;
  }
}

const BINARY = 'AutoCAD Binary DXF\r\n\x1a\0';
const CUT_OFF = 'The file ends too soon. It may have been cut off.';

type Storage = 'double' | 1 | 2 | 4 | 8 | 'chunk';

/** How the values of each range of group codes are stored: whole numbers by their bytes. The rest are text. */
const STORAGE: [from: number, to: number, storage: Storage][] = [
  [10, 59, 'double'],
  [60, 79, 2],
  [90, 99, 4],
  [110, 149, 'double'],
  [160, 169, 8],
  [170, 179, 2],
  [210, 239, 'double'],
  [270, 289, 2],
  [290, 299, 1],
  [310, 319, 'chunk'],
  [370, 389, 2],
  [400, 409, 2],
  [420, 429, 4],
  [440, 459, 4],
  [460, 469, 'double'],
  [1004, 1004, 'chunk'],
  [1010, 1059, 'double'],
  [1060, 1070, 2],
  [1071, 1071, 4],
];

const STORAGES = Array.from(
  { length: 1072 },
  (_, code) => STORAGE.find(([from, to]) => code >= from && code <= to)?.[2],
);

/** Geometry has codes below 240. What other programs keep in the higher ones is their own affair. */
const isGeometry = (code: number): boolean => code < 240 && STORAGES[code] !== undefined;

const CODE_PAGES: Partial<Record<string, string>> = {
  866: 'ibm866',
  874: 'windows-874',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};

function declaredEncoding(start: string): string | undefined {
  const [, page = ''] = /\$DWGCODEPAGE[^]{1,12}?(?:ANSI_|DOS)(\d+)/i.exec(start) ?? [];
  return /^125[0-8]$/.test(page) ? `windows-${page}` : CODE_PAGES[page];
}

/** A tag that is not read has no value. Tells whether more is wanted. */
type Take = (code: number, value: string | number | undefined, position: number) => boolean;

function readBinary(drawing: Drawing, bytes: Buffer, decode: (text: Uint8Array) => string, take: Take): void {
  let at = BINARY.length;
  const next = (count: number): number => {
    if (count < 1 || at + count > bytes.length) drawing.refuse(CUT_OFF);
    return (at += count) - count;
  };
  // Before release 14 a code took one byte, or three if it was large.
  const narrow = bytes[at + 1] !== 0;
  const valueOf = (code: number): string | number | undefined => {
    const storage = STORAGES[code];
    if (storage === 'double') return bytes.readDoubleLE(next(8));
    if (storage === 8) return Number(bytes.readBigInt64LE(next(8)));
    if (storage === 'chunk') return next(1 + (bytes[at] ?? 0));
    if (storage) return bytes.readIntLE(next(storage), storage);
    const start = next(bytes.indexOf(0, at) + 1 - at);
    return NAMES.includes(code) ? decode(bytes.subarray(start, at - 1)) : undefined;
  };
  for (let more = true; more;) {
    const start = at;
    const small = narrow ? bytes[next(1)] : 255;
    const code = small === 255 ? bytes.readUInt16LE(next(2)) : small;
    const value = valueOf(code);
    if (isGeometry(code) && !Number.isFinite(value))
      drawing.refuse(notANumber(String(value)), `byte ${start}`);
    more = take(code, code < 240 ? value : undefined, start);
  }
}

function readText(drawing: Drawing, text: string, take: Take): void {
  const lines = new LineReader(drawing, text.trimEnd());
  // Only a group code is followed by a word.
  drawing.checkObjects(occurrences(text, /\n *0\r?\n(?=[A-Z]|3D)/, LIMITS.drawnObjects));
  let digits = lines.next();
  while (digits?.trim() === '') digits = lines.next();
  const first = lines.number;
  for (; ; digits = lines.next()) {
    const [at, value] = [lines.number, lines.next()];
    if (digits === undefined || (value === undefined && at > first)) drawing.refuse(CUT_OFF);
    if (value === undefined || !/^\s*-?\d{1,4}\s*$/.test(digits)) {
      if (at === first) drawing.refuse('This is not a DXF file.');
      drawing.refuse(
        `Expected a group code, not ${JSON.stringify(digits.trim().slice(0, 30))}.`,
        `line ${at}`,
      );
    }
    const code = Number(digits);
    const read = isGeometry(code) ? numberIn(value) : NAMES.includes(code) ? value.trim() : undefined;
    if (Number.isNaN(read))
      drawing.refuse(lines.next() === undefined ? CUT_OFF : notANumber(value.trim()), `line ${at + 1}`);
    if (!take(code, read, at + 1)) return;
  }
}

const unescaped = (text: string): string =>
  !text.includes('\\')
    ? text
    : text.replace(/\\U\+([\da-f]{4})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));

/** The records of each section, the first of which is the section's own. A file without its end is refused. */
export function dxfSections(drawing: Drawing, file: Uint8Array, encoding?: string): Map<string, DxfRecord[]> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength);
  const start = bytes.toString('latin1', 0, 20_000);
  if (/^AC10\d\d/.test(start)) drawing.refuse('This is a DWG file. Save it as DXF.');
  const sections = new Map<string, DxfRecord[]>();
  let section: DxfRecord[] | undefined;
  let record: DxfRecord | undefined;
  let [tags, records] = [0, 0];
  const binary = start.startsWith(BINARY);
  const room = Math.min(LIMITS.lines / 2, bytes.length >> 1);
  const all: Tags = {
    codes: new Uint8Array(room),
    values: new Float64Array(room),
    count: 0,
    names: [],
    counted: binary ? 'byte' : 'line',
  };
  const take: Take = (code, value, position) => {
    if (++tags > LIMITS.lines / 2) drawing.refuse(`It has ${pastLimit(LIMITS.lines / 2, 'tags')}.`);
    if (code === 0) drawing.checkObjects(++records);
    if (code !== 0) {
      if (value !== undefined) record?.add(code, typeof value === 'string' ? unescaped(value) : value);
      return true;
    }
    record = new DxfRecord(String(value).toUpperCase(), position, all);
    if (record.type === 'ENDSEC' && section) {
      const name = section[0].text(2).toUpperCase();
      const earlier = sections.get(name);
      if (earlier) section.slice(1).forEach((more) => earlier.push(more));
      else sections.set(name, section);
      section = undefined;
    } else if (record.type === 'SECTION' || record.type === 'EOF') {
      if (section) drawing.refuse(`The section ${section[0].text(2)} has no end.`, record.place);
      section = [record];
    } else if (section) section.push(record);
    else drawing.refuse(`Expected a SECTION, not ${JSON.stringify(record.type.slice(0, 30))}.`, record.place);
    return record.type !== 'EOF';
  };
  const declared = declaredEncoding(start);
  const decode = (text: Uint8Array): string => drawingText(drawing, text, encoding, declared);
  if (binary) readBinary(drawing, bytes, decode, take);
  else readText(drawing, decode(bytes), take);
  return sections;
}

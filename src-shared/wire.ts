/**
 * Bytes for the window and for stored results: CBOR (RFC 8949), with little-endian typed arrays (RFC 8746).
 *
 * The libraries rename a key called __proto__, hold a whole result in memory twice, or build code and cycles from
 * what they read. Here any key is ordinary, bytes leave as they are made, and nothing but plain data comes out.
 */
import { LIMITS } from './limits.ts';

const [UNSIGNED, NEGATIVE, BYTES, TEXT, LIST, MAP, TAG] = [0, 1, 2, 3, 4, 5, 6];
const [FALSE, TRUE, NULL, UNDEFINED, DOUBLE] = [0xf4, 0xf5, 0xf6, 0xf7, 0xfb];
/** UTF-8 cannot hold half of a surrogate pair, so such a text goes as embedded JSON. */
const JSON_TAG = 262;

type ArrayKind = new (buffer: ArrayBuffer) => ArrayBufferView;

const TYPED_ARRAYS = new Map<number, ArrayKind>([
  [86, Float64Array],
  [85, Float32Array],
  [78, Int32Array],
  [64, Uint8Array],
  [69, Uint16Array],
  [70, Uint32Array],
  [72, Int8Array],
  [77, Int16Array],
]);

/** Up to this length, a loop is quicker than a call to the system's encoder. */
const SHORT_TEXT = 23;
/** The most bytes that are written without a look at the room. */
const MARGIN = 1 + SHORT_TEXT;
const PIECE = 2 ** 16;
/** A model may nest up to its limit, within a message. */
const DEEPEST = 4 * LIMITS.nesting;

const toUtf8 = new TextEncoder();
const fromUtf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Is handed the bytes piece by piece. A piece is valid only during the call. */
export type Sink = (piece: Uint8Array) => void;

/** A value that is in bytes already, as a stored result is. They are passed on as they are. */
export class Encoded<Value> {
  readonly pieces: readonly Uint8Array[];

  constructor(pieces: readonly Uint8Array[]) {
    this.pieces = pieces;
  }

  decoded(most?: number): Value {
    return decode(joined(this.pieces), most) as Value;
  }
}

export const decoded = <Value>(value: Value | Encoded<Value>): Value =>
  value instanceof Encoded ? value.decoded() : value;

function joined(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

class Writer {
  readonly #bytes = new Uint8Array(PIECE + MARGIN);
  readonly #view = new DataView(this.#bytes.buffer);
  readonly #sink: Sink;
  #at = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  flush(): void {
    this.#sink(this.#bytes.subarray(0, this.#at));
    this.#at = 0;
  }

  value(value: unknown): void {
    if (this.#at > PIECE) this.flush();
    if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'string') this.#text(value);
    else if (Array.isArray(value)) {
      this.#head(LIST, value.length);
      for (let i = 0; i < value.length; i++) this.value(value[i]);
    } else if (value === null) this.#bytes[this.#at++] = NULL;
    else if (typeof value === 'object') this.#object(value);
    else if (typeof value === 'boolean') this.#bytes[this.#at++] = value ? TRUE : FALSE;
    else if (value === undefined) this.#bytes[this.#at++] = UNDEFINED;
    else throw new TypeError(`A ${typeof value} cannot be encoded.`);
  }

  #head(major: number, count: number): void {
    const size = count < 24 ? 0 : count < 2 ** 8 ? 1 : count < 2 ** 16 ? 2 : 4;
    this.#bytes[this.#at++] = (major << 5) | (size === 0 ? count : 24 + (size >> 1));
    for (let byte = size - 1; byte >= 0; byte--) this.#bytes[this.#at++] = count >>> (8 * byte);
  }

  #number(value: number): void {
    if (Object.is(value | 0, value))
      return value < 0 ? this.#head(NEGATIVE, -1 - value) : this.#head(UNSIGNED, value);
    this.#bytes[this.#at] = DOUBLE;
    this.#view.setFloat64(this.#at + 1, value);
    this.#at += 9;
  }

  #text(text: string): void {
    const { length } = text;
    let plain = 0;
    for (; length <= SHORT_TEXT && plain < length && text.charCodeAt(plain) < 0x80; plain++)
      this.#bytes[this.#at + 1 + plain] = text.charCodeAt(plain);
    if (plain === length) {
      this.#head(TEXT, length);
      this.#at += length;
    } else if (text.isWellFormed()) this.#run(TEXT, toUtf8.encode(text));
    else {
      this.#head(TAG, JSON_TAG);
      this.#run(BYTES, toUtf8.encode(JSON.stringify(text)));
    }
  }

  #run(major: number, run: Uint8Array): void {
    this.#head(major, run.length);
    if (this.#at + run.length > PIECE) {
      this.flush();
      this.#sink(run);
    } else {
      this.#bytes.set(run, this.#at);
      this.#at += run.length;
    }
  }

  #object(object: object): void {
    if (ArrayBuffer.isView(object)) {
      const [tag] = [...TYPED_ARRAYS].find(([, kind]) => object instanceof kind) ?? [];
      if (tag === undefined) throw new TypeError(`A ${object.constructor.name} cannot be encoded.`);
      this.#head(TAG, tag);
      return this.#run(BYTES, new Uint8Array(object.buffer, object.byteOffset, object.byteLength));
    }
    if (object instanceof Encoded) {
      this.flush();
      return object.pieces.forEach((piece) => this.#sink(piece));
    }
    if (object instanceof Map || object instanceof Set)
      throw new TypeError('A Map or Set cannot be encoded.');
    const keys = Object.keys(object);
    this.#head(MAP, keys.length);
    for (const key of keys) {
      this.value(key);
      this.value((object as Record<string, unknown>)[key]);
    }
  }
}

/** Takes plain objects, arrays, typed arrays and primitives. */
export function encodeTo(value: unknown, sink: Sink): void {
  const writer = new Writer(sink);
  writer.value(value);
  writer.flush();
}

export function encode(value: unknown): Uint8Array<ArrayBuffer> {
  const pieces: Uint8Array[] = [];
  // A long piece is the value's own array, text or bytes, which does not change meanwhile.
  encodeTo(value, (piece) => pieces.push(piece.length > PIECE + MARGIN ? piece : piece.slice()));
  return joined(pieces);
}

function malformed(): never {
  throw new RangeError('The bytes are not a value that Withy encodes.');
}

class Reader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #room: number;
  #at = 0;

  constructor(bytes: Uint8Array, most: number) {
    [this.#bytes, this.#room] = [bytes, most];
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  whole(): unknown {
    const value = this.#value(0);
    return this.#at === this.#bytes.length ? value : malformed();
  }

  /** Passes over so many bytes, and tells where they start. */
  #take(count: number): number {
    if (count > this.#bytes.length - this.#at) malformed();
    return (this.#at += count) - count;
  }

  #count(first: number): number {
    const short = first & 31;
    if (short < 24) return short;
    if (short === 24) return this.#bytes[this.#take(1)];
    if (short === 25) return this.#view.getUint16(this.#take(2));
    return short === 26 ? this.#view.getUint32(this.#take(4)) : malformed();
  }

  #value(depth: number): unknown {
    const first = this.#bytes[this.#take(1)];
    if (first === DOUBLE) return this.#view.getFloat64(this.#take(8));
    if (first >= FALSE && first <= UNDEFINED) return [false, true, null, undefined][first - FALSE];
    const major = first >> 5;
    const count = this.#count(first);
    if (major === UNSIGNED) return count;
    if (major === NEGATIVE) return -1 - count;
    if (major === TEXT) return this.#text(count);
    if (major === TAG) return this.#tagged(count);
    if (depth > DEEPEST || (this.#room -= count) < 0 || count > this.#bytes.length - this.#at) malformed();
    if (major === MAP) return this.#object(count, depth + 1);
    if (major !== LIST) malformed();
    const list = new Array<unknown>(count);
    for (let i = 0; i < count; i++) list[i] = this.#value(depth + 1);
    return list;
  }

  #text(length: number): string {
    const start = this.#take(length);
    let text = '';
    for (let at = start; at < this.#at; at++) {
      // Longer sums of strings would be kept as trees.
      if (length > 12 || this.#bytes[at] >= 0x80)
        return fromUtf8.decode(this.#bytes.subarray(start, this.#at));
      text += String.fromCharCode(this.#bytes[at]);
    }
    return text;
  }

  #tagged(tag: number): unknown {
    const first = this.#bytes[this.#take(1)];
    if (first >> 5 !== BYTES) malformed();
    const run = this.#bytes.slice(this.#take(this.#count(first)), this.#at);
    if (tag !== JSON_TAG) return new (TYPED_ARRAYS.get(tag) ?? malformed())(run.buffer);
    const json = fromUtf8.decode(run);
    return json.startsWith('"') ? JSON.parse(json) : malformed();
  }

  #object(count: number, depth: number): object {
    const object: Record<string, unknown> = {};
    for (let i = 0; i < count; i++) {
      const key = this.#value(depth);
      if (typeof key !== 'string') malformed();
      const value = this.#value(depth);
      // Assigning is several times quicker, but to this one key it would set the prototype.
      if (key !== '__proto__') object[key] = value;
      else
        Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    }
    return object;
  }
}

/**
 * Each typed array that comes out has a buffer of its own.
 * @param most The entries that all lists and objects may have together
 * @throws if the bytes are anything but one such value
 */
export function decode(bytes: Uint8Array | ArrayBuffer, most: number = Infinity): unknown {
  // A plain view, because slices of Node's Buffer share their memory.
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  return new Reader(view, most).whole();
}

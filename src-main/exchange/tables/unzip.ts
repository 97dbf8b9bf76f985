/**
 * The parts of a zip archive (PKWARE's APPNOTE 6.3). Its directory is held to its word: a part is never unpacked
 * beyond the size that it announces, and must have its sum.
 */
import { crc32, inflateRawSync } from 'node:zlib';

const [END, END_64, ENTRY] = ['504b0506', '504b0606', 0x02014b50];
const STORED = 0;
/** In place of a number that stands among the entry's 64-bit fields. */
const ELSEWHERE = 0xffffffff;

export interface Packed {
  path: string;
  size: number;
  /** @throws if it is damaged */
  unpack(): Buffer;
}

function wideFields(extra: Buffer): Buffer {
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  return extra.subarray(at + 4);
}

function directoryStart(archive: Buffer): number {
  const end = archive.lastIndexOf(END, undefined, 'hex');
  if (end < 0) throw new Error('The archive has no directory.');
  const start = archive.readUInt32LE(end + 16);
  return start === ELSEWHERE
    ? Number(archive.readBigUInt64LE(archive.lastIndexOf(END_64, end, 'hex') + 48))
    : start;
}

/** @throws if the directory is damaged */
export function* partsOf(bytes: Uint8Array): Generator<Packed> {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = directoryStart(archive); archive.readUInt32LE(at) === ENTRY;) {
    const entry = archive.subarray(at);
    const [name, extra, comment] = [28, 30, 32].map((field) => entry.readUInt16LE(field));
    let wide = 0;
    const [size, packedSize, header] = [24, 20, 42].map((field) => {
      const value = entry.readUInt32LE(field);
      if (value !== ELSEWHERE) return value;
      return Number(wideFields(entry.subarray(46 + name, 46 + name + extra)).readBigUInt64LE(8 * wide++));
    });
    const unpack = (): Buffer => {
      const start = header + 30 + archive.readUInt16LE(header + 26) + archive.readUInt16LE(header + 28);
      const packed = archive.subarray(start, start + packedSize);
      const room = { maxOutputLength: size + 1, chunkSize: Math.max(64, size + 1) };
      const part = entry.readUInt16LE(10) === STORED ? packed : inflateRawSync(packed, room);
      if (part.length !== size || crc32(part) !== entry.readUInt32LE(16))
        throw new Error('A part is not what the directory says.');
      return part;
    };
    yield { path: entry.toString('utf8', 46, 46 + name), size, unpack };
    at += 46 + name + extra + comment;
  }
}

/**
 * Runs plain TypeScript loops as WebAssembly, which is quick from the first call. V8 would take longer to optimise
 * them than a shell takes to solve. `node scripts/build-loops.js` compiles them ahead, and the plain form is their oracle.
 *
 * A loop, and all that it calls, keeps to what AssemblyScript reads alike: function declarations, numbers, typed
 * arrays without their methods, and records of those. Whole numbers are declared `int`, and a variable that starts
 * as a whole number but takes fractions is declared `number`. Both forms give the same bits, apart from
 * the transcendental functions of `Math`.
 *
 * Arrays are copied in for each call. A loop may change only its first parameter, which is copied back.
 */
import { exportsOf, moduleOf, PAGE, type Memory } from '../kernels/webAssembly.ts';
import { binary, signatures } from './binary.ts';

export type int = number;

type Values = Float64Array | Int32Array | Uint8Array;
type Loop = (...parameters: never[]) => number | void;

type Exports = { memory: Memory } & Record<string, (...values: number[]) => number>;

/** Fewer nodes or elements than this are not worth the copying. Tests move it, to compare the two forms. */
export const compiling = { from: 200 };

export const areMany = (count: number): boolean => count >= compiling.from;

/** More memory than this is given up when the running job ends. */
const KEPT_BYTES = 2 ** 24;

let module: object | undefined;
let machine: Machine | undefined;

class Machine {
  private readonly exports: Exports;
  /** What lies before is the loops' own. */
  private readonly base: number;
  private end = 0;
  private bytes: Uint8Array;
  private words: Uint32Array;

  constructor() {
    this.exports = exportsOf<Exports>((module ??= moduleOf(binary)), {});
    const { buffer } = this.exports.memory;
    [this.base, this.bytes, this.words] = [
      buffer.byteLength,
      new Uint8Array(buffer),
      new Uint32Array(buffer),
    ];
  }

  call(name: string, parameters: unknown[]): number {
    const kinds = signatures[name];
    const changed: [Values, number][] = [];
    const place = (values: Values, index: number): number => {
      const at = this.reserve(8 + values.byteLength) + 8;
      this.words[at / 4 - 2] = values.length;
      this.bytes.set(bytesOf(values), at);
      if (index === 0) changed.push([values, at]);
      return at;
    };
    this.end = this.base;
    const addresses = kinds.map((kind, index) => {
      if (kind === 'number') return parameters[index] as number;
      if (kind === 'array') return place(parameters[index] as Values, index);
      const record = parameters[index] as Record<string, Values>;
      const fields = kind.map((field) => (field ? place(record[field], index) : 0));
      const at = this.reserve(4 * fields.length);
      this.words.set(fields, at / 4);
      return at;
    });
    const result = this.exports[name](...addresses);
    for (const [values, at] of changed) bytesOf(values).set(this.bytes.subarray(at, at + values.byteLength));
    return result;
  }

  private reserve(length: number): number {
    const at = this.end;
    this.end += 8 * Math.ceil(length / 8);
    if (this.end > this.bytes.length) {
      const { memory } = this.exports;
      // Pages cost nothing until they are used, but each growth may set off a collection.
      memory.grow(Math.ceil((Math.max(this.end, KEPT_BYTES) + this.end / 4 - this.bytes.length) / PAGE));
      [this.bytes, this.words] = [new Uint8Array(memory.buffer), new Uint32Array(memory.buffer)];
      if (this.end > KEPT_BYTES) queueMicrotask(() => (machine = undefined));
    }
    return at;
  }
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Values): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Gives these loops in the form that is quicker for a number of nodes or elements. */
export function compiled<Loops extends Record<string, Loop>>(plain: Loops): (count: number) => Loops {
  const quick = Object.fromEntries(
    Object.keys(plain).map((name) => [
      name,
      (...parameters: unknown[]) => (machine ??= new Machine()).call(name, parameters),
    ]),
  ) as unknown as Loops;
  return (count) => (areMany(count) ? quick : plain);
}

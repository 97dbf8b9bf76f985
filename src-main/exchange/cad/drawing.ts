/** What the readers of CAD files find, in the file's own units and axes: chains of lines, and faces, on layers. */
import { LIMITS, pastLimit } from '../../../src-shared/limits.ts';
import { DEFAULT_ARC_ANGLE, type ImportOptions, type Note } from '../../../src-shared/exchange.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { counted } from '../../../src-shared/wording.ts';
import { Refusal } from '../../errors.ts';

/** Doubles that are larger cannot tell a millimetre from its neighbours for long. */
const FARTHEST = 1e12;

export interface Layer {
  /** Empty for what is on no layer. */
  name: string;
  hidden?: boolean;
}

/** NaN unless the whole text is a finite decimal number. */
export function numberIn(text: string): number {
  const number = Number(text);
  return Number.isFinite(number) && !/^\s*(0[box]|$)/i.test(text) ? number : NaN;
}

export const notANumber = (text: string): string =>
  `Expected a number, not ${JSON.stringify(text.slice(0, 30))}.${/^[+-]?\d+,\d+/.test(text) ? ' The decimal mark must be a point.' : ''}`;

export class Drawing {
  readonly name: string;
  readonly arcAngle: number;
  /** The file's unit, if it names one. */
  unit?: { name: string; metres: number };
  readonly chains: { layer: string; points: readonly Vector[] }[] = [];
  readonly faces: (readonly Vector[])[] = [];
  /** Each layer that holds something, and whether it is read. */
  readonly layers = new Map<string, boolean>();
  readonly #chosen?: Set<string>;
  readonly #tallies = new Map<string, { kind: Note['kind']; count: number; say(count: number): string }>();
  #lines = 0;

  constructor(name: string, { arcAngle = DEFAULT_ARC_ANGLE, layers }: ImportOptions) {
    this.name = name;
    this.arcAngle = arcAngle;
    this.#chosen = layers && new Set(layers.map((layer) => layer.toLowerCase()));
  }

  get notes(): Note[] {
    return [...this.#tallies.values()].map(({ kind, count, say }) => ({ kind, text: say(count) }));
  }

  refuse(cause: string, place?: string): never {
    throw new Refusal(`${this.name}${place ? `, ${place}` : ''}: ${cause}`);
  }

  /** Notes that differ only in their count become one. */
  note(kind: Note['kind'], say: (count: number) => string, key: string = say(1)): void {
    const tally = this.#tallies.get(key) ?? { kind, count: 0, say };
    tally.count++;
    this.#tallies.set(key, tally);
  }

  skip(noun: string, why = '', plural?: string): void {
    this.note('skipped', (count) => `${counted(count, noun, plural)}${why && ` ${why}`}.`, noun + why);
  }

  isChosen({ name, hidden }: Layer): boolean {
    return this.#chosen ? this.#chosen.has(name.toLowerCase()) : !hidden;
  }

  /** Whether an object on this layer is to be read. One that is not is listed. */
  reads(layer: Layer): boolean {
    const [{ name }, read] = [layer, this.isChosen(layer)];
    this.layers.set(name, read || this.layers.get(name) === true);
    if (!read)
      this.skip('object', `on the layer "${name}", which is ${this.#chosen ? 'not chosen' : 'hidden'}`);
    return read;
  }

  checkObjects(count: number): void {
    if (count > LIMITS.drawnObjects) this.refuse(`It has ${pastLimit(LIMITS.drawnObjects, 'objects')}.`);
  }

  /** To be called before a long curve is divided, with the fewest lines that it can make. */
  checkLines(lines: number): void {
    if (this.#lines + lines > LIMITS.drawnMembers)
      this.refuse(`It would make ${pastLimit(LIMITS.drawnMembers, 'members')}. Read fewer layers.`);
  }

  chain(layer: string, points: readonly Vector[]): void {
    if (points.length < 2) return this.skip('curve', 'with fewer than two points');
    this.checkLines(points.length - 1);
    this.#lines += points.length - 1;
    this.chains.push({ layer, points: this.#checked(points) });
  }

  /** One with more than four corners becomes a fan of triangles. */
  face(corners: readonly Vector[]): void {
    if (corners.length > 4)
      return corners.slice(2).forEach((last, i) => this.face([corners[0], corners[i + 1], last]));
    this.checkFaces(1);
    this.faces.push(this.#checked(corners));
  }

  /** Refuses so many more faces, if there is no room for them. */
  checkFaces(more: number): void {
    if (this.faces.length + more > LIMITS.drawnFaces)
      this.refuse(
        `It has ${pastLimit(LIMITS.drawnFaces, 'faces')}. A coarser mesh will do: Withy smooths it.`,
      );
  }

  #checked(points: readonly Vector[]): readonly Vector[] {
    const wild = points.find((point) => !point.every((x) => Math.abs(x) < FARTHEST));
    if (wild) this.refuse(`A point lies at (${wild.join(', ')}), which cannot be right.`);
    return points;
  }
}

/** The general limits of size, as `docs/limits.md` states them. A method's own limit of work stands with the method. */
export const LIMITS = {
  /** Of a model as JSON, and within a project. */
  modelMegabytes: 100,
  importMegabytes: 200,
  /** A dropped file travels to the back end with each preview. */
  droppedMegabytes: 50,
  unpackedMegabytes: 200,
  /** Every number, text, list and object of a model, and the cells of a table or workbook. */
  values: 5_000_000,
  /** Of JSON and XML. */
  nesting: 64,
  keys: 10_000,
  /** Of a top-level list that `LIST_LIMITS` leaves out. */
  items: 500_000,
  parameters: 1000,
  idLength: 1000,
  /** Products of a few such numbers are still finite. */
  magnitude: 1e30,
  /** Of a number that must be greater than 0. */
  smallest: 1e-40,
  formulaLength: 2000,
  formulaNesting: 100,
  generatedMembers: 100_000,
  /** Of one member, and of all members together. */
  divisions: 1000,
  elements: 500_000,
  joints: 60_000,
  timeSteps: 10_000_000,
  /** Of a text file, where a DXF tag takes two. */
  lines: 12_000_000,
  rows: 1_048_576,
  columns: 16_384,
  sheets: 1000,
  drawnMembers: 200_000,
  drawnFaces: 300_000,
  /** Blocks within blocks multiply, so that a small file can stand for any number of objects. */
  drawnObjects: 1_000_000,
  blockNesting: 32,
  /** For the library to read a file, and one more for each megabyte. */
  rhinoSeconds: 3,
} as const;

export const LIST_LIMITS: ReadonlyMap<string, number> = new Map([
  ['gridShells', 100],
  ['analyses', 1000],
  ['loadCases', 10_000],
  ['combinations', 10_000],
]);

/** Such as "more than the limit of 60,000 joints". */
export const pastLimit = (limit: number, what: string): string =>
  `more than the limit of ${limit.toLocaleString('en')} ${what}`;

/** How often `mark` stands in `text`. The count stops once it is past `most`. */
export function occurrences(text: string, mark: string | RegExp, most: number): number {
  let count = 0;
  if (typeof mark === 'string') {
    for (let at = text.indexOf(mark); at >= 0 && count <= most; at = text.indexOf(mark, at + 1)) count++;
  } else for (const marks = new RegExp(mark, 'g'); count <= most && marks.test(text);) count++;
  return count;
}

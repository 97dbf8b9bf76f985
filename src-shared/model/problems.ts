/** Faults in a model, each with its place. */
export type Path = readonly (string | number)[];

export interface Problem {
  path: Path;
  /** The path as text, with the id of each item on the way: `members[3] ("m4").section`. */
  place: string;
  cause: string;
}

const SHOWN = 10;

export const describeProblem = ({ place, cause }: Problem): string => (place ? `${place}: ${cause}` : cause);

export class ModelError extends Error {
  readonly problems: readonly Problem[];

  /** @param stopped Whether the check gave up before the end. */
  constructor(problems: readonly Problem[], stopped = false) {
    const rest = problems.length - SHOWN;
    const more = rest > 0 ? [`… and ${stopped ? 'at least ' : ''}${rest} more.`] : [];
    super([...problems.slice(0, SHOWN).map(describeProblem), ...more].join('\n'));
    this.problems = problems;
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const childOf = (value: unknown, key: string | number): unknown =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, key)
    ? Reflect.get(value, key)
    : undefined;

export const valueAt = (root: unknown, path: Path): unknown => path.reduce(childOf, root);

const clipped = (name: string): string => (name.length > 100 ? `${name.slice(0, 100)}…` : name);

export function problemAt(document: unknown, path: Path, cause: string): Problem {
  let place = '';
  let value = document;
  for (const key of path) {
    value = childOf(value, key);
    const name = childOf(value, 'id') ?? childOf(value, 'node');
    if (typeof key === 'number')
      place += typeof name === 'string' ? `[${key}] ("${clipped(name)}")` : `[${key}]`;
    else place += place ? `.${key}` : key;
  }
  return { path, place, cause };
}

export interface ModelWarning {
  kind:
    | 'coincidentNodes'
    | 'zeroLength'
    | 'duplicateMembers'
    | 'crossingMembers'
    | 'unjoinedNode'
    | 'unusedNode'
    | 'loosePart'
    | 'separateParts'
    | 'noSupports'
    | 'idleSpring'
    | 'idleKey'
    | 'units';
  message: string;
  /** The ids that it concerns. */
  nodes?: string[];
  members?: string[];
  materials?: string[];
  sections?: string[];
}

import type { Path } from '../model/problems.ts';

/** One change to a model document. Applying it yields its inverse. */
export type Command =
  /**
   * Sets a key or an entry, making any objects that are missing on the way. Without `value`, removes the key.
   * A new key comes last, or at `index` among its siblings.
   */
  | { type: 'set'; path: Path; value?: unknown; index?: number }
  /** Inserts into the list at `path`, which is made if it is missing. Without `index`, appends. */
  | { type: 'insert'; path: Path; index?: number; values: unknown[] }
  | { type: 'remove'; path: Path; index: number; count: number };

/** One step of history: all of it applies, or none. */
export interface Edit {
  /** Such as "Change spacing". */
  label: string;
  commands: Command[];
  /** Consecutive edits with the same key, such as those of one drag, merge into one step. */
  gesture?: string;
}

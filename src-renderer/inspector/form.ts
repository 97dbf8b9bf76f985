/** What the fields of a form share. */
import { createContext, useContext } from 'react';
import type { z } from 'zod';
import type { FieldInfo } from '../../src-shared/model/fields.ts';
import { emptyDocument, type ModelDocument } from '../../src-shared/model/model.ts';
import type { Path, Problem } from '../../src-shared/model/problems.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { withValue } from '../editing/documents.ts';
import { propose } from '../state/edits.ts';

export interface Form {
  /** The project's document, under any change that was refused. */
  document: ModelDocument;
  problems: readonly Problem[];
}

export const FormContext = createContext<Form>({ document: emptyDocument(), problems: [] });

export interface FieldProps<Schema extends z.ZodType = z.ZodType, Value = unknown> {
  /** Without its `.optional()` or `.default()`. */
  schema: Schema;
  info: FieldInfo & { label: string };
  path: Path;
  /** The default, where the document has none. */
  value: Value | undefined;
  optional: boolean;
}

export const startsWith = (path: Path, start: Path): boolean => start.every((key, i) => key === path[i]);

/** The causes of refusal at this place, or with `within` at any place under it. */
export function useCauses(path: Path, within: boolean): string[] {
  return useContext(FormContext)
    .problems.filter(
      (problem) => startsWith(problem.path, path) && (within || problem.path.length === path.length),
    )
    .map(({ cause }) => cause);
}

export function setField({ info, path }: Pick<FieldProps, 'info' | 'path'>, value: unknown): void {
  propose(`Change ${inSentence(info.label)}`, (document) => withValue(document, path, value));
}

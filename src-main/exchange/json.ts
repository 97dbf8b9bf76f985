/** Models as JSON files. */
import { readFileSync, statSync } from 'node:fs';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS, pastLimit } from '../../src-shared/limits.ts';
import { surveyJson } from '../../src-shared/jsonSurvey.ts';
import { isRecord } from '../../src-shared/model/problems.ts';
import { messageOf } from '../../src-shared/wording.ts';
import { Refusal } from '../errors.ts';
import { accessing } from '../files.ts';
import { decodeText, placeIn } from './text.ts';

const LINE_WIDTH = 110;

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'Expected a key in double quotes. Is there a comma too many?',
  ValueExpected: 'Expected a value. Is there a comma too many?',
  ColonExpected: 'Expected a colon.',
  CommaExpected: 'Expected a comma.',
  CloseBraceExpected: 'Expected a closing }.',
  CloseBracketExpected: 'Expected a closing ].',
  EndOfFileExpected: 'There is more text after the end of the model.',
  InvalidCommentToken: 'JSON does not allow comments.',
  UnexpectedEndOfString: 'The closing quote is missing.',
  UnexpectedEndOfNumber: 'The number is incomplete.',
  InvalidEscapeCharacter: 'A backslash in text is written \\\\.',
};

type Refuse = (offset: number, cause: string) => never;

/**
 * `JSON.parse` does not always say where it stopped, and keeps the last of two equal keys without a word. This finds
 * the place, and is several times slower.
 */
function checkSyntax(text: string, refuse: Refuse): void {
  const open: (Set<string> | undefined)[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void open.push(new Set()),
      onArrayBegin: () => void open.push(undefined),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (key, offset) => {
        if (open.at(-1)?.has(key)) refuse(offset, `The key "${key}" is given twice.`);
        open.at(-1)?.add(key);
      },
      onError: (code, offset, length) => {
        const found = JSON.stringify(text.slice(offset, offset + Math.min(length, 20)));
        const cause = offset >= text.length ? 'The file ends too soon.' : CAUSES[printParseErrorCode(code)];
        refuse(offset, `Not valid JSON. ${cause ?? `Unexpected ${found}.`}`);
      },
    },
    { disallowComments: true },
  );
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += keysIn(item);
  else for (const key in value) count += 1 + keysIn((value as Record<string, unknown>)[key]);
  return count;
}

function checkLength(bytes: number, name: string): void {
  if (bytes > LIMITS.modelMegabytes * 1e6)
    throw new Refusal(`${name} has ${pastLimit(LIMITS.modelMegabytes, 'MB')} for a model.`);
}

/** Whatever the file holds, which has yet to be checked as a model. */
export function parseJson(bytes: Uint8Array, name: string): unknown {
  checkLength(bytes.length, name);
  const text = decodeText(bytes, name);
  if (text.trim() === '') throw new Refusal(`${name} is empty.`);
  const refuse: Refuse = (offset, cause) => {
    throw new Refusal(`${name}, ${placeIn(text, offset)}: ${cause}`);
  };
  const { keys, past } = surveyJson(text);
  if (past) refuse(past.offset, past.cause);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    checkSyntax(text, refuse);
    throw new Refusal(`${name}: Not valid JSON. ${messageOf(error)}`);
  }
  if (keysIn(value) !== keys) checkSyntax(text, refuse);
  return value;
}

export const readJson = (path: string): unknown =>
  parseJson(
    accessing('read', path, () => {
      checkLength(statSync(path).size, path);
      return readFileSync(path);
    }),
    path,
  );

/** The members of a list or an object, each with the text that goes before it. */
function membersOf(value: object): [string, unknown][] {
  if (Array.isArray(value)) return value.map((entry: unknown) => ['', entry]);
  return Object.entries(value).map(([key, child]) => [`${JSON.stringify(key)}: `, child]);
}

function laidOut(value: unknown, indent?: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = membersOf(value);
  const [opening, closing] = isRecord(value) ? '{}' : '[]';
  const gap = isRecord(value) && members.length > 0 ? ' ' : '';
  const line = opening + gap + members.map(([key, child]) => key + laidOut(child)).join(', ') + gap + closing;
  if (indent === undefined || indent.length + line.length <= LINE_WIDTH) return line;
  const inner = `${indent}  `;
  const lines = members.map(([key, child]) => inner + key + laidOut(child, inner));
  return `${opening}\n${lines.join(',\n')}\n${indent}${closing}`;
}

/** What fits on a line stays on one, so that a node or a member reads, and compares, as a row. */
export const formatJson = (value: unknown): string => `${laidOut(value, '')}\n`;

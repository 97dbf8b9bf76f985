/** Turns anything that claims to be a model into a checked one, or says what is wrong and where. */
import { z } from 'zod';
import { didYouMean } from '../suggest.ts';
import { unwrap } from './fields.ts';
import { checkLinks } from './links.ts';
import { FORMAT_VERSION, modelSchema, type Model } from './model.ts';
import { isRecord, ModelError, problemAt, valueAt, type Path, type Problem } from './problems.ts';
import { checkSize, type Sizes } from './size.ts';
import { childSchema, variantOf } from './walk.ts';

/** The check stops here, since each fault takes time and memory to word. */
const MOST_FAULTS = 1000;
/** Up to this many values, even a fault in each one is soon gathered. */
const CHECKED_WHOLE = 200_000;

const NOUNS: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
};

function shown(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

function schemaAt(document: unknown, path: Path): z.ZodType | undefined {
  let schema: z.ZodType | undefined = modelSchema;
  for (let depth = 0; schema && depth < path.length; depth++) {
    schema = childSchema(schema, valueAt(document, path.slice(0, depth)), path[depth]);
  }
  return schema && variantOf(schema, valueAt(document, path));
}

function oneOf(value: unknown, options: readonly unknown[]): string {
  const hint = typeof value === 'string' && options.length > 1 ? didYouMean(value, options.map(String)) : '';
  return `Must be ${options.length > 1 ? 'one of ' : ''}${options.map(shown).join(', ')}, not ${shown(value)}.${hint}`;
}

function bound(issue: z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig, value: unknown): string {
  const small = issue.code === 'too_small';
  const limit = small ? issue.minimum : issue.maximum;
  if (typeof value === 'string') return 'Cannot be empty.';
  if (Array.isArray(value))
    return `Needs at ${small ? 'least' : 'most'} ${limit} entries, not ${value.length}.`;
  const words = issue.inclusive ? (small ? 'at least' : 'at most') : small ? 'greater than' : 'less than';
  return `Must be ${words} ${limit}, not ${shown(value)}.`;
}

function causes(issue: z.core.$ZodIssue, document: unknown, path: Path): string[] {
  const value = valueAt(document, path);
  switch (issue.code) {
    case 'unrecognized_keys': {
      const schema = schemaAt(document, path);
      const known = schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
      return issue.keys.slice(0, MOST_FAULTS).map((key) => `Unknown key "${key}".${didYouMean(key, known)}`);
    }
    case 'invalid_type':
      return [
        value === undefined
          ? 'Is missing.'
          : `Must be ${NOUNS[issue.expected] ?? 'an object'}, not ${shown(value)}.`,
      ];
    case 'too_small':
    case 'too_big':
      return [bound(issue, value)];
    case 'invalid_value':
      return [oneOf(value, issue.values)];
    case 'invalid_union': {
      const union = schemaAt(document, path.slice(0, -1));
      if (!(union instanceof z.ZodDiscriminatedUnion)) return [issue.message];
      const tags = (union.options as z.ZodObject[]).map(
        ({ shape }) => (shape[union.def.discriminator] as z.ZodLiteral).value,
      );
      return [oneOf(value, tags)];
    }
    default:
      return [issue.message];
  }
}

function headerProblem(document: unknown): Problem | undefined {
  if (!isRecord(document) || document.format !== 'withy') {
    const results = isRecord(document) && document.format === 'withy-results';
    const cause = results
      ? 'These are results, not a model.'
      : 'This is not a Withy model: it lacks "format": "withy".';
    return problemAt(document, [], cause);
  }
  const { version } = document;
  if (typeof version !== 'number' || version <= FORMAT_VERSION) return undefined;
  const cause = `This model is from a newer Withy (format ${version}; this one reads ${FORMAT_VERSION}). Update Withy to open it.`;
  return problemAt(document, ['version'], cause);
}

type Take = (issues: readonly z.core.$ZodIssue[], within: Path) => void;

/** Whether a value is sound if its parts are, as in a list or an object without rules of its own. */
const isPlain = (schema: z.ZodType): boolean =>
  !schema.def.checks?.length && !unwrap(schema).def.checks?.length;

const isPlainList = (schema: z.ZodType | undefined, value: unknown): boolean =>
  Array.isArray(value) && schema !== undefined && unwrap(schema) instanceof z.ZodArray && isPlain(schema);

/**
 * Parses a large value in small parts, since the schema library would gather millions of faults before it told of
 * one. Only what lies under a rule of a large part, such as a mesh, is parsed twice.
 */
function partParser(
  sizes: Sizes,
  take: Take,
  takeEarly: Take,
): (schema: z.ZodType, value: unknown, path: Path) => unknown {
  const isLarge = (value: unknown): value is object => sizes.has(value as object);

  function lookAhead(schema: z.ZodType, value: unknown, path: Path): void {
    if (!isLarge(value)) return takeEarly(schema.safeParse(value).error?.issues ?? [], path);
    const element = Array.isArray(value) ? childSchema(schema, value, 0) : undefined;
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      const child = element ?? childSchema(schema, value, key);
      if (child) lookAhead(child, valueAt(value, [key]), [...path, key]);
    }
  }

  function whole(schema: z.ZodType, value: unknown, path: Path): unknown {
    const { data, error } = schema.safeParse(value);
    if (error) take(error.issues, path);
    return data;
  }

  return function parse(schema, value, path): unknown {
    if (!isLarge(value)) return whole(schema, value, path);
    if (isPlainList(schema, value)) {
      const element = childSchema(schema, value, 0) as z.ZodType;
      return Array.from(value as unknown[], (item, i) => parse(element, item, [...path, i]));
    }
    if (!(isRecord(value) && isPlain(schema) && unwrap(schema) instanceof z.ZodObject)) {
      lookAhead(schema, value, path);
      return whole(schema, value, path);
    }
    const [rest, lists] = [{ ...value }, new Map<string, z.ZodType>()];
    for (const [key, part] of Object.entries(value)) {
      const child = childSchema(schema, value, key);
      if (!child || !isLarge(part)) continue;
      if (isPlainList(child, part)) {
        lists.set(key, child);
        rest[key] = [];
      } else lookAhead(child, part, [...path, key]);
    }
    const parsed = (whole(schema, rest, path) ?? {}) as Record<string, unknown>;
    for (const [key, child] of lists) parsed[key] = parse(child, value[key], [...path, key]);
    return parsed;
  };
}

/** Gathers faults, and throws them once there are too many. */
function gatherer(document: unknown): { report(path: Path, cause: string): void; end(): void } {
  const problems: Problem[] = [];
  return {
    report(path, cause) {
      if (problems.push(problemAt(document, path, cause)) >= MOST_FAULTS)
        throw new ModelError(problems, true);
    },
    end() {
      if (problems.length > 0) throw new ModelError(problems);
    },
  };
}

/**
 * Checks all of a document but its ids and references, and fills in its defaults.
 * @throws ModelError
 */
export function checkForm(document: unknown): Model {
  const header = headerProblem(document);
  if (header) throw new ModelError([header]);
  const sizes = checkSize(document);
  const taking =
    (report: (path: Path, cause: string) => void): Take =>
    (issues, within) => {
      for (const issue of issues) {
        const path = [...within, ...(issue.path as Path)];
        for (const cause of causes(issue, document, path)) report(path, cause);
      }
    };
  const { report, end } = gatherer(document);
  const isLarge = (sizes.get(document as object) ?? 0) > CHECKED_WHOLE;
  // Up to the most, faults that are found ahead are left for the parse to tell.
  const parse = partParser(
    isLarge ? sizes : new WeakMap(),
    taking(report),
    taking(gatherer(document).report),
  );
  const model = parse(modelSchema, document, []) as Model;
  end();
  for (const [path, record] of restoreRecords(document, model))
    if (!Object.values(record).every(Number.isFinite)) report(path, 'Each value must be a number.');
  end();
  return model;
}

/** The schema library drops a record's key named __proto__, which here is a name like any other. */
function restoreRecords(document: unknown, model: Model): [Path, Record<string, number>][] {
  const written = (path: Path): Record<string, number> => ({ ...(valueAt(document, path) as object) });
  return [
    [['parameters'], (model.parameters = written(['parameters']))],
    ...model.combinations.map((combination, index): [Path, Record<string, number>] => {
      const path = ['combinations', index, 'factors'];
      return [path, (combination.factors = written(path))];
    }),
  ];
}

/**
 * Checks a document and fills in its defaults. The document is left as it is.
 * @throws ModelError
 */
export function resolveModel(document: unknown): Model {
  const model = checkForm(document);
  const { report, end } = gatherer(document);
  checkLinks(model, report);
  end();
  return model;
}

import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandsBetween } from '../../../src-renderer/editing/documents.ts';
import { applyAll, applyCommands } from '../../../src-shared/commands/apply.ts';
import type { Command } from '../../../src-shared/commands/types.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';
import { ModelError, valueAt, type Path } from '../../../src-shared/model/problems.ts';
import { revised, type Checked } from '../../../src-shared/model/revise.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { buildingFrame } from '../../engine/frame/building.ts';
import { checked } from '../../scratch.ts';

const FOLDER = new URL('../../../resources/examples/', import.meta.url);
const EXAMPLES: ModelDocument[] = readdirSync(FOLDER).map((name) =>
  JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8')),
);

const ODD_VALUES = [
  undefined,
  null,
  NaN,
  0,
  -1,
  0.5,
  2,
  '',
  'x',
  'rise',
  '__proto__',
  true,
  [],
  {},
  [0, 0, 1],
];
const ODD_KEYS = ['__proto__', 'up', 'kind', 'after', 'loads', 'parameters', 'plane', 'rise', 'nodez'];

/** Goes down from the root, one throw of the dice at each level. */
function pathBy(document: unknown, dice: number[]): Path {
  const path: (string | number)[] = [];
  for (const die of dice) {
    const value = valueAt(document, path);
    const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
    if (keys.length > 0) path.push(Array.isArray(value) ? die % keys.length : keys[die % keys.length]);
  }
  return path;
}

const die = fc.noBias(fc.nat(9999));
const throws = fc.record({
  kind: die,
  pick: die,
  dice: fc.array(die, { minLength: 1, maxLength: 6, size: 'max' }),
});

/** A slip or a sound change: an odd value or key, the value of another item, or an item less or more. */
function commandBy(
  document: unknown,
  { kind, pick, dice }: { kind: number; pick: number; dice: number[] },
): Command {
  const path = pathBy(document, dice);
  const [value, last] = [valueAt(document, path), path.at(-1)];
  const odd = ODD_VALUES[pick % ODD_VALUES.length];
  const other = valueAt(document, pathBy(document, dice.with(Math.min(1, dice.length - 1), pick)));
  switch (kind % 6) {
    case 0:
      return { type: 'set', path, value: odd };
    case 1:
      return { type: 'set', path: [...path.slice(0, -1), ODD_KEYS[dice[0] % ODD_KEYS.length]], value: odd };
    case 2:
      return { type: 'set', path, value: other };
    case 3:
      return { type: 'set', path, value: typeof value === 'number' ? 1.25 * value : `${value}'` };
    case 4:
      return typeof last === 'number'
        ? { type: 'remove', path: path.slice(0, -1), index: last, count: 1 }
        : { type: 'set', path };
    default: {
      const copy = pick % 2 && valueAt(value, ['id']) ? { ...(value as object), id: `copy ${pick}` } : value;
      return { type: 'insert', path: path.slice(0, -1), index: 0, values: [copy] };
    }
  }
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

test('checking what has changed accepts, refuses and fills in just what the whole check does', () => {
  const verdicts = { accepted: 0, refused: 0 };
  const edits = fc.array(fc.array(throws, { minLength: 1, maxLength: 2 }), { minLength: 30, maxLength: 30 });
  const property = fc.property(fc.constantFrom(...EXAMPLES), edits, (example, edits) => {
    let before: Checked = checked(example);
    for (const edit of edits) {
      const commands = edit.map((thrown) => commandBy(before.document, thrown));
      const document = unlessRefused(() => applyAll(before.document, commands).document) as ModelDocument;
      if (!document) continue;
      const model = revised(document, before);
      expect(JSON.stringify(model)).toBe(JSON.stringify(unlessRefused(() => resolveModel(document))));
      verdicts[model ? 'accepted' : 'refused']++;
      if (model) before = { document, model };
    }
  });
  fc.assert(property, { seed: 5, numRuns: 250 });
  expect(Math.min(verdicts.accepted, verdicts.refused)).toBeGreaterThan(800);
});

test('what an edit leaves alone is the same object in the checked model', () => {
  const before = checked(buildingFrame(3, 3, 2));
  const { model } = applyCommands(before, [
    { type: 'set', path: ['nodes', 4, 'at', 2], value: -1 },
    { type: 'remove', path: ['loadCases', 0, 'loads'], index: 1, count: 1 },
  ]);
  expect(model.members).toBe(before.model.members);
  expect(model.nodes.filter((node) => !before.model.nodes.includes(node))).toEqual([
    { id: '1,1,0', at: [6, 6, -1] },
  ]);
  expect(model.loadCases[0].loads[5]).toBe(before.model.loadCases[0].loads[6]);
});

test('scattered changes to a list travel as those changes alone', () => {
  const before = Array.from({ length: 30 }, (_, id) => ({ id }));
  const property = fc.property(
    fc.subarray(before),
    fc.shuffledSubarray(before),
    die,
    (kept, shuffled, at) => {
      const after = kept.toSpliced(at % 30, 0, { id: -1 });
      for (const list of [after, shuffled]) {
        expect(applyAll({ list: before }, commandsBetween({ list: before }, { list })).document).toEqual({
          list,
        });
      }
      const sent = commandsBetween(before, after).flatMap((command) =>
        command.type === 'insert' ? command.values : [],
      );
      expect(sent.length).toBeLessThanOrEqual(1);
    },
  );
  fc.assert(property, { seed: 6 });
});

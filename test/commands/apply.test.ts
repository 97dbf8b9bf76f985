import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyCommands, mergeInverses } from '../../src-shared/commands/apply.ts';
import type { Command } from '../../src-shared/commands/types.ts';
import { cantilever, checked, setSpan } from '../scratch.ts';

const text = JSON.stringify;
const node = (id: string) => ({ id, at: [1, 2, 3] });

/** Applies the commands, and proves undo and redo on the way, with the inverse passed through JSON. */
function edited(commands: Command[]) {
  const before = cantilever();
  const { document, inverse } = applyCommands(checked(before), commands);
  expect(text(before)).toBe(text(cantilever()));
  const undone = applyCommands(checked(document), JSON.parse(text(inverse)));
  expect(text(undone.document)).toBe(text(before));
  expect(text(applyCommands(undone, undone.inverse).document)).toBe(text(document));
  return document;
}

test('sets an entry, and shares everything else', () => {
  const before = cantilever();
  const { document } = applyCommands(checked(before), setSpan(3).commands);
  expect(document.nodes![1].at).toEqual([3, 0, 0]);
  expect(document.nodes![0]).toBe(before.nodes[0]);
  expect(document.members).toBe(before.members);
});

test('a removed key comes back in its old place', () => {
  expect(edited([{ type: 'set', path: ['title'] }])).not.toHaveProperty('title');
});

test('missing objects and lists are made, and undo takes them away again', () => {
  const document = edited([
    { type: 'set', path: ['parameters', 'rise'], value: 5 },
    { type: 'insert', path: ['members', 0, 'releases', 'end'], values: ['ry'] },
    { type: 'insert', path: ['masses'], values: [{ node: 'tip', mass: 1 }] },
  ]);
  expect(document).toMatchObject({ parameters: { rise: 5 }, members: [{ releases: { end: ['ry'] } }] });
});

test('only the end result has to be sound', () => {
  const document = edited([
    { type: 'set', path: ['materials', 0, 'id'], value: 'ash' },
    { type: 'set', path: ['members', 0, 'material'], value: 'ash' },
  ]);
  expect(document.members![0].material).toBe('ash');
});

test('keys without a value are not kept', () => {
  const document = edited([
    { type: 'insert', path: ['nodes'], values: [{ ...node('c'), extra: undefined }] },
  ]);
  expect(Object.keys(document.nodes![2])).toEqual(['id', 'at']);
});

test.each<[Command, string]>([
  [{ type: 'set', path: ['materials', 0, 'E'], value: 0 }, 'materials[0] ("oak").E: Must be greater than 0'],
  [{ type: 'set', path: ['materials', 0, 'E'], value: NaN }, 'finite number'],
  [{ type: 'remove', path: ['nodes'], index: 1, count: 1 }, 'There is no node "tip"'],
  [{ type: 'remove', path: ['nodes'], index: 1, count: 2 }, 'only 2 entries'],
  [{ type: 'insert', path: ['title'], values: [1] }, 'not a list'],
  [{ type: 'set', path: ['nodes', 5, 'id'], value: 'x' }, 'nodes[5]: There is no such place'],
  [{ type: 'set', path: ['nodes', 'length'], value: 0 }, 'no such place'],
  [{ type: 'set', path: ['nodes', 0] }, 'needs a value'],
])('refuses %j', (command, message) => {
  expect(() => applyCommands(checked(cantilever()), [command])).toThrow(message);
});

test('__proto__ is an id like any other, and no path reaches a prototype', () => {
  const document = edited([
    { type: 'insert', path: ['loadCases'], values: [{ id: '__proto__', loads: [] }] },
    { type: 'insert', path: ['combinations'], values: [{ id: 'C', factors: { P: 1 } }] },
    { type: 'set', path: ['combinations', 0, 'factors', '__proto__'], value: 1.5 },
  ]);
  expect(text(document.combinations![0].factors)).toBe('{"P":1,"__proto__":1.5}');
  for (const path of [
    ['__proto__', 'polluted'],
    ['constructor', 'prototype', 'polluted'],
  ]) {
    expect(() => applyCommands(checked(cantilever()), [{ type: 'set', path, value: 1 }])).toThrow(
      'Unknown key',
    );
  }
  expect({}).not.toHaveProperty('polluted');
});

test('random edits are undone exactly, one by one or merged', () => {
  const command = fc.oneof(
    fc.record({
      type: fc.constant('set'),
      path: fc.tuple(fc.constant('parameters'), fc.constantFrom('a', 'b', 'c')),
      value: fc.option(fc.nat(3), { nil: undefined, freq: 2 }),
    }),
    fc.constant({ type: 'set', path: ['parameters'] }),
    fc.uuid().map((id) => ({ type: 'insert', path: ['nodes'], index: 0, values: [node(id)] })),
  ) as fc.Arbitrary<Command>;
  const property = fc.property(fc.uniqueArray(command, { selector: (c) => text(c) }), (commands) => {
    edited(commands);
    let state = applyCommands(checked(cantilever()), []);
    for (const next of commands) {
      const applied = applyCommands(state, [next]);
      state = { ...applied, inverse: mergeInverses(applied.document, state.inverse, applied.inverse) };
    }
    expect(text(applyCommands(state, state.inverse).document)).toBe(text(cantilever()));
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test('the inverse of a drag does not grow with its length', () => {
  const first = applyCommands(checked(cantilever()), setSpan(3).commands);
  const second = applyCommands(first, setSpan(4).commands);
  expect(mergeInverses(second.document, first.inverse, second.inverse)).toEqual(setSpan(2).commands);
});

import { readdirSync, renameSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MOST_STEPS } from '../../src-main/store/history.ts';
import { inputHash } from '../../src-main/store/inputHash.ts';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { MOST_OLD_RESULTS } from '../../src-main/store/resultRows.ts';
import { applyAll } from '../../src-shared/commands/apply.ts';
import type { Command } from '../../src-shared/commands/types.ts';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { ModelError } from '../../src-shared/model/problems.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { cantilever, scratch, setSpan } from '../scratch.ts';

function open(path: string) {
  const file = new ProjectFile(path, 'write');
  onTestFinished(() => file.close());
  return file;
}

function project(document: ModelDocument = cantilever()) {
  const at = scratch();
  ProjectFile.write(at('a.withy'), document);
  const tables = new Sqlite(at('a.withy'));
  onTestFinished(() => void tables.close());
  const count = (table: string) => tables.prepare(`SELECT count(*) FROM ${table}`).pluck().get();
  return { at, file: open(at('a.withy')), tables, count };
}

const spanOf = (file: ProjectFile) => file.document.nodes![1].at[0];
const node = (id: string) => ({ id, at: [0, 1, 0] as [number, number, number] });

/** Stores a result that says which span it is for. */
function save(file: ProjectFile, analysis = 'L', state: unknown = spanOf(file), after?: string) {
  const hash = inputHash(file.model, analysis);
  file.saveResult(
    {
      analysis,
      hash,
      step: file.nextStep('undo')?.step ?? 0,
      startHash: after && inputHash(file.model, after),
    },
    { result: { status: 'ok', warnings: [], seconds: spanOf(file) }, blocks: [], state },
  );
  return hash;
}

describe('the model', () => {
  test('comes back exactly as written, from a single file', () => {
    const written = JSON.parse(
      '{"version":1,"nodes":[],"title":"Å \\u0000 \\ud800 𝜋","format":"withy","parameters":{"w":0.30000000000000004,"a":1e-320},' +
        '"combinations":[{"factors":{"__proto__":1.5},"id":"C"}],"loadCases":[{"loads":[],"id":"__proto__"}]}',
    );
    const { at, file } = project(written);
    expect(JSON.stringify(file.document)).toBe(JSON.stringify(written));
    file.edit({ label: 'Rename', commands: [{ type: 'set', path: ['title'], value: 'B' }] });
    expect(readdirSync(at())).toEqual(['a.withy']);
  });

  test('is written only where an edit changed it', () => {
    const nodes = Array.from({ length: 500 }, (_, i) => node(`n${i}`));
    const { file, tables, count } = project({ format: 'withy', version: 1, nodes });
    tables.exec('CREATE TABLE writes (row)');
    for (const kind of ['INSERT', 'UPDATE', 'DELETE']) {
      tables.exec(
        `CREATE TRIGGER on_${kind} AFTER ${kind} ON items BEGIN INSERT INTO writes VALUES (1); END`,
      );
    }
    file.edit({
      label: 'Three changes',
      commands: [
        { type: 'remove', path: ['nodes'], index: 0, count: 1 },
        { type: 'insert', path: ['nodes'], index: 10, values: [node('new')] },
        { type: 'set', path: ['nodes', 250, 'at', 2], value: 1 },
      ],
    });
    expect(count('writes')).toBe(4);
  });

  test('keeps its order through random edits, and through many insertions at one place', () => {
    const { at, file } = project({ format: 'withy', version: 1, nodes: [node('first'), node('last')] });
    const moves = fc.sample(fc.tuple(fc.nat(), fc.nat(3), fc.nat(3)), { seed: 3, numRuns: 60 });
    const apply = (commands: Command[]) => {
      file.edit({ label: 'Edit', commands });
      expect(open(at('a.withy')).document).toEqual(file.document);
    };
    for (let i = 0; i < 70; i++)
      apply([{ type: 'insert', path: ['nodes'], index: 1, values: [node(`s${i}`)] }]);
    moves.forEach(([place, removed, added], i) => {
      const index = place % (file.document.nodes!.length - removed + 1);
      const values = Array.from({ length: added }, (_, k) => node(`r${i}-${k}`));
      apply([
        { type: 'remove', path: ['nodes'], index, count: removed },
        { type: 'insert', path: ['nodes'], index: i % 3 === 0 ? 0 : index, values },
      ]);
    });
    apply([{ type: 'set', path: ['nodes'] }]);
    apply([{ type: 'insert', path: ['nodes'], values: [node('again')] }]);
  });

  test('is untouched, in memory and on disk, when the write fails part-way', () => {
    const { at, file, tables, count } = project();
    tables.exec("CREATE TRIGGER refuse BEFORE INSERT ON items BEGIN SELECT raise(FAIL, 'no room'); END");
    expect(() => file.edit(setSpan(3))).toThrow('no room');
    tables.exec('DROP TRIGGER refuse');
    expect([spanOf(file), spanOf(open(at('a.withy'))), count('history')]).toEqual([2, 2, 0]);
  });

  test('is not mixed with the edits of a second window', () => {
    const { at, file } = project();
    open(at('a.withy')).edit(setSpan(5));
    expect(() => file.edit(setSpan(3))).toThrow('changed in another window');
    expect(() => file.travel('undo')).toThrow('changed in another window');
    file.continueAt(at('mine.withy'));
    file.edit({ label: 'Add', commands: [{ type: 'insert', path: ['nodes'], values: [node('c')] }] });
    expect(open(at('mine.withy')).document).toEqual(file.document);
    expect([spanOf(file), spanOf(open(at('a.withy')))]).toEqual([2, 5]);
  });

  test.skipIf(process.platform === 'win32')('can be saved elsewhere after its file was moved', () => {
    const { at, file } = project();
    renameSync(at('a.withy'), at('moved.withy'));
    expect(() => file.edit(setSpan(3))).toThrow('moved or deleted');
    file.continueAt(at('b.withy'));
    file.edit(setSpan(3));
    expect(spanOf(open(at('b.withy')))).toBe(3);
  });
});

describe('history', () => {
  test('survives a restart in both directions', () => {
    const { at, file } = project();
    for (const span of [3, 4, 5]) file.edit(setSpan(span));
    file.travel('undo');
    file.close();
    const again = open(at('a.withy'));
    const spans = (['redo', 'redo', 'undo', 'undo', 'undo', 'undo'] as const).map((direction) => {
      again.travel(direction);
      return spanOf(again);
    });
    expect(spans).toEqual([5, 5, 4, 3, 2, 2]);
  });

  test('any edits, undone, give the first model; redone and reopened, the last; and each step its own', () => {
    const index = fc.nat(4);
    const command = fc.oneof(
      fc.tuple(index, fc.nat(9)).map(([at, x]) => ({ type: 'set', path: ['nodes', at, 'at', 0], value: x })),
      fc
        .tuple(index, fc.nat(9))
        .map(([at, id]) => ({ type: 'insert', path: ['nodes'], index: at, values: [node(`n${id}`)] })),
      index.map((at) => ({ type: 'remove', path: ['nodes'], index: at, count: 1 })),
      fc.constantFrom({ type: 'set', path: ['title'] }, { type: 'set', path: ['parameters', 'a'], value: 1 }),
    ) as fc.Arbitrary<Command>;
    const edits = fc.array(fc.array(command, { maxLength: 3 }), { minLength: 12, maxLength: 20 });
    const property = fc.property(edits, fc.nat(), (edits, pick) => {
      const { at, file } = project();
      const texts = new Map([[0, JSON.stringify(file.document)]]);
      for (const commands of edits) {
        try {
          file.edit({ label: 'Edit', commands });
        } catch (error) {
          if (!(error instanceof ModelError)) throw error;
        }
        texts.set(file.history().at(-1)?.step ?? 0, JSON.stringify(file.document));
      }
      const steps = [...texts.keys()];
      for (const step of [0, steps[pick % steps.length], steps.at(-1)!]) {
        const before = file.document;
        expect(JSON.stringify(applyAll(before, file.travelTo(step)).document)).toBe(texts.get(step));
        expect(JSON.stringify(file.document)).toBe(texts.get(step));
        expect(JSON.stringify(open(at('a.withy')).document)).toBe(texts.get(step));
        expect(file.history().map(({ undone }) => undone)).toEqual(
          steps.slice(1).map((other) => other > step),
        );
      }
    });
    fc.assert(property, { seed: 7, numRuns: 20 });
  });

  test('an edit ends redo, unless it is refused or changes nothing', () => {
    const { file } = project();
    file.edit(setSpan(3));
    file.travel('undo');
    file.edit(setSpan(2));
    expect(() => file.edit(setSpan(NaN))).toThrow();
    expect(file.nextStep('redo')?.label).toBe('Change span');
    file.edit(setSpan(4));
    expect(file.nextStep('redo')).toBeUndefined();
  });

  test('a gesture is one step, and none if it ends where it began', () => {
    const { file, count } = project();
    for (const span of [3, 4, 5]) file.edit(setSpan(span, 'first'));
    for (const span of [6, 5]) file.edit(setSpan(span, 'second'));
    expect(count('history')).toBe(1);
    file.edit(setSpan(7, 'second'));
    file.travel('undo');
    expect(spanOf(file)).toBe(5);
    file.edit(setSpan(8, 'second'));
    expect(count('history')).toBe(2);
    file.travel('undo');
    file.travel('undo');
    expect(spanOf(file)).toBe(2);
  });

  test('drops its oldest steps', () => {
    const { file, tables, count } = project();
    tables.transaction(() => {
      for (let i = 0; i < MOST_STEPS; i++) tables.exec("INSERT INTO history VALUES (NULL, 'Old', 0, '[]')");
    })();
    file.edit(setSpan(3));
    expect([count('history'), file.nextStep('undo')?.label]).toEqual([MOST_STEPS, 'Change span']);
  });
});

describe('results', () => {
  test('their hash ignores key order, defaults and the title, but not a number', () => {
    const hashOf = (changes: object) => inputHash(resolveModel({ ...cantilever(), ...changes }), 'L');
    expect(hashOf({ parameters: { a: 1, b: 2 } })).toBe(
      hashOf({ parameters: { b: 2, a: 1 }, title: 'Other' }),
    );
    expect(hashOf({ masses: [] })).toBe(hashOf({}));
    const many = (y: number) => [
      ...cantilever().nodes,
      ...Array.from({ length: 50 }, (_, i) => ({ id: `n${i}`, at: [i, i === 40 ? y : 0, 1] })),
    ];
    expect(hashOf({ nodes: many(1) })).toBe(hashOf({ nodes: many(1) }));
    expect(hashOf({ nodes: many(1) })).not.toBe(hashOf({ nodes: many(1 + 1e-15) }));
  });

  test('go stale with an edit and become current with undo, after a restart too', () => {
    const { at, file } = project();
    const hash = save(file);
    file.edit(setSpan(3));
    expect(file.summaries()).toMatchObject([{ hash, current: false }]);
    save(file);
    const again = open(at('a.withy'));
    again.travel('undo');
    expect(again.summaries()).toMatchObject([{ hash, current: true, seconds: 2 }]);
    expect(again.latestState('L')).toBe(3);
  });

  test('a long drag keeps its last result and the one from before it', () => {
    const { file, count } = project();
    save(file);
    for (let i = 1; i <= 3 * MOST_OLD_RESULTS; i++) {
      file.edit(setSpan(2 + i, 'drag'));
      save(file);
    }
    expect(count('results')).toBe(2);
    file.travel('undo');
    expect(file.summaries()).toMatchObject([{ current: true, seconds: 2 }]);
  });

  test('old ones are bounded, and the current one is never dropped', () => {
    const { file, count } = project();
    save(file);
    for (let step = 1; step <= 2 * MOST_OLD_RESULTS; step++) {
      const result = { status: 'ok' as const, warnings: [], seconds: 0 };
      file.saveResult({ analysis: 'L', hash: `other ${step}`, step }, { result, blocks: [] });
    }
    expect(count('results')).toBe(MOST_OLD_RESULTS + 2);
    expect(file.summaries()).toMatchObject([{ current: true, seconds: 2 }]);
  });

  test('those that started from a state go when a new run ends in another', () => {
    const stage = (id: string, after?: string) => ({ id, type: 'nonlinear' as const, load: 'P', after });
    const { file } = project(
      JSON.parse(JSON.stringify(cantilever([stage('A'), stage('B', 'A'), stage('C', 'B')]))),
    );
    save(file, 'A', 'one shape');
    save(file, 'B', 'b', 'A');
    save(file, 'C', 'c', 'B');
    save(file, 'A', 'one shape');
    expect(file.summaries()).toHaveLength(3);
    save(file, 'A', 'another shape');
    expect(file.summaries()).toMatchObject([{ analysis: 'A' }]);
  });

  test('one of many pieces comes back whole, and leaves none behind', () => {
    const { file, count } = project();
    const state = { array: Float64Array.from({ length: 3e5 }, (_, i) => i), list: Array(2e5).fill(0.1) };
    const back = file.resultPart(save(file, 'L', state), 'state');
    expect([isDeepStrictEqual(back, state), count('result_pieces')]).toEqual([true, 2 + 5]);
    save(file);
    expect(count('result_pieces')).toBe(3);
  });

  test('a changed byte is noticed', () => {
    const { file, tables } = project();
    const hash = save(file);
    const bytes = tables
      .prepare("SELECT content FROM result_pieces WHERE part = 'result'")
      .pluck()
      .get() as Buffer;
    bytes[bytes.length - 1] ^= 1;
    tables.prepare("UPDATE result_pieces SET content = ? WHERE part = 'result'").run(bytes);
    expect(file.outcome(hash)).toBeUndefined();
    expect(file.summaries()).toMatchObject([{ current: false, doubt: 'damaged' }]);
    save(file);
    expect(file.summaries()).toMatchObject([{ current: true }]);
  });
});

/** Things that happen to the file of an open project. Each must leave a way on. */
import { copyFileSync, readdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { Workspace } from '../../src-main/workspace/workspace.ts';
import type { EventMessage } from '../../src-shared/protocol.ts';
import { decoded } from '../../src-shared/wire.ts';
import { cantilever, scratch, setSpan } from '../scratch.ts';
import { scriptedSolver } from '../workers/scripted.ts';

function opened(at = scratch(), home = 'home') {
  const events: EventMessage[] = [];
  const host = { kind: 'browser' as const, send: (event: EventMessage) => events.push(event), quit() {} };
  const workspace = new Workspace(host, at(home), scriptedSolver());
  onTestFinished(() => workspace.dispose());
  if (!readdirSync(at()).includes('a.withy'))
    ProjectFile.write(
      at('a.withy'),
      cantilever(['A', 'greedy'].map((id) => ({ id, type: 'linear', load: 'P' }))),
    );
  workspace.open({ path: at('a.withy') });
  const project = () => workspace.state().project!;
  return { at, workspace, events, project, span: () => project().document.nodes![1].at[0] };
}

test('a file that is ruined while open can still be saved from memory', () => {
  const { at, workspace, events, project, span } = opened();
  workspace.edit(setSpan(3));
  writeFileSync(at('a.withy'), 'ruined '.repeat(1000));
  expect(() => workspace.edit(setSpan(4))).toThrow(/is damaged.*"Save as"/);
  expect([span(), events.at(-1)]).toMatchObject([3, { payload: { project: { unsaved: true } } }]);
  workspace.saveAs({ path: at('b.withy') });
  expect(project().unsaved).toBeUndefined();
  workspace.open({ path: at('b.withy') });
  expect(span()).toBe(3);
});

test('another copy written over the file is noticed, even after as many edits', () => {
  const { at, workspace } = opened();
  copyFileSync(at('a.withy'), at('copy.withy'));
  const copy = new ProjectFile(at('copy.withy'), 'write');
  copy.edit(setSpan(5));
  copy.close();
  workspace.edit(setSpan(3));
  writeFileSync(at('a.withy'), readFileSync(at('copy.withy')));
  expect(() => workspace.edit(setSpan(4))).toThrow('changed in another window');
  expect(readFileSync(at('a.withy')).equals(readFileSync(at('copy.withy')))).toBe(true);
});

test('"Save as" under the same name does not claim to have saved what a second window has replaced', () => {
  const { at, workspace } = opened();
  opened(at).workspace.edit(setSpan(5));
  expect(() => workspace.saveAs({ path: at('a.withy') })).toThrow('choose another');
});

test.skipIf(process.platform === 'win32')(
  'the result of a moved file is shown, and saved with it',
  async () => {
    const { at, workspace, events, project } = opened();
    const run = workspace.run({ analyses: ['A'] });
    renameSync(at('a.withy'), at('moved.withy'));
    await run;
    expect(events).toContainEqual({ event: 'notice', payload: expect.stringMatching(/not stored.*moved/) });
    expect(decoded(workspace.blocks(project().results[0]))).toHaveLength(1);
    copyFileSync(at('moved.withy'), at('a.withy'));
    expect(() => workspace.saveAs({ path: at('a.withy') })).toThrow('choose another');
    workspace.saveAs({ path: at('b.withy') });
    workspace.open({ path: at('b.withy') });
    expect(project().results).toMatchObject([{ current: true }]);

    const abroad = opened(at, 'other home');
    abroad.workspace.open({ path: at('b.withy') });
    expect(abroad.project().results).toMatchObject([{ current: false, doubt: 'foreign' }]);
    expect(abroad.workspace.blocks(abroad.project().results[0])).toEqual(
      decoded(workspace.blocks(project().results[0])),
    );
  },
);

test('a solver without memory says what to reduce, and the next run works', async () => {
  const { workspace, project } = opened();
  await expect(workspace.run({ analyses: ['greedy'] })).rejects.toThrow('ran out of memory. Use a wider');
  await workspace.run({ analyses: ['A'] });
  expect(project().results).toMatchObject([{ analysis: 'A', current: true }]);
});

test('drafts that a crash left behind go with a later save', () => {
  const { at, workspace } = opened();
  const [old, fresh] = [0, 1].map(() => `.withy-${crypto.randomUUID()}.tmp`);
  for (const name of [old, fresh]) writeFileSync(at(name), '');
  utimesSync(at(old), 0, 0);
  workspace.saveAs({ path: at('b.withy') });
  expect(readdirSync(at()).filter((name) => name.startsWith('.'))).toEqual([fresh]);
});

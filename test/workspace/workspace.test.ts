import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Solver } from '../../src-main/workers/solver.ts';
import { answer } from '../../src-main/workspace/requests.ts';
import { Workspace } from '../../src-main/workspace/workspace.ts';
import type { EventMessage } from '../../src-shared/protocol.ts';
import { decoded } from '../../src-shared/wire.ts';
import { cantilever, scratch, setSpan } from '../scratch.ts';
import { factsIn, scriptedSolver } from '../workers/scripted.ts';

function launch(at = scratch(), solver = scriptedSolver()) {
  const events: EventMessage[] = [];
  const host = { kind: 'browser' as const, send: (event: EventMessage) => events.push(event), quit() {} };
  const workspace = new Workspace(host, at('home'), solver);
  onTestFinished(() => workspace.dispose());
  const project = () => workspace.state().project!;
  const facts = (analysis: string) =>
    factsIn(decoded(workspace.blocks(project().results.find((result) => result.analysis === analysis)!)));
  const started = () => vi.waitUntil(() => events.some(({ event }) => event === 'progress'), 60_000);
  return { at, workspace, events, project, facts, started };
}

/** A project whose analyses are given as `id` or `id<after`. */
function withStages(...stages: string[]) {
  const app = launch();
  const analyses = stages.map((stage) => {
    const [id, after] = stage.split('<');
    return { id, type: 'nonlinear' as const, load: 'P', after };
  });
  app.workspace.newProject({ document: cantilever(analyses) });
  return app;
}

describe('projects', () => {
  test('it starts without one, and every example opens', () => {
    const { workspace, project } = launch();
    const { examples, ...state } = workspace.state();
    expect(state).toMatchObject({ project: null, recent: [], running: [] });
    expect(examples[0]).toMatchObject({ id: 'dome', title: 'Spherical dome' });
    for (const { id, title } of examples) {
      workspace.newProject({ example: id });
      expect(project()).toMatchObject({ name: title, path: null, undo: null });
    }
    expect(() => workspace.newProject({ example: 'domme' })).toThrow('Did you mean "dome"?');
  });

  test('its document travels once, and after that only the commands that change it', () => {
    const { workspace, events } = withStages();
    workspace.edit(setSpan(3));
    workspace.edit(setSpan(3));
    workspace.undo();
    const { path, name } = workspace.state().project!;
    const common = { path, name, opening: 1, results: [] };
    expect(events.flatMap(({ event, payload }) => (event === 'state' ? [payload.project] : []))).toEqual([
      { ...common, revision: 0, undo: null, redo: null, document: cantilever([]) },
      { ...common, revision: 1, undo: 'Change span', redo: null, commands: setSpan(3).commands },
      { ...common, revision: 1, undo: 'Change span', redo: null, commands: [] },
      { ...common, revision: 2, undo: null, redo: 'Change span', commands: setSpan(2).commands },
    ]);
  });

  test('an untitled one is found after a crash, with its history, even without the preferences', () => {
    const { at, workspace } = launch();
    workspace.newProject({ document: cantilever() });
    workspace.edit(setSpan(3));
    expect(launch(at).workspace.state().recent).toMatchObject([{ name: 'Cantilever', untitled: true }]);

    writeFileSync(at('home', 'preferences.json'), '{ torn');
    const next = launch(at);
    next.workspace.open(next.workspace.state().recent[0]);
    expect(next.project()).toMatchObject({ path: null, name: 'Cantilever', undo: 'Change span' });
  });

  test('an example is kept once it is changed, and not before', () => {
    const { at, workspace } = launch();
    workspace.newProject({ example: 'vault' });
    workspace.newProject({ example: 'dome' });
    workspace.open(workspace.state().recent[0]);
    workspace.edit({ label: 'Rename', commands: [{ type: 'set', path: ['title'], value: 'Mine' }] });
    workspace.close();
    expect(workspace.state()).toMatchObject({ project: null, recent: [{ name: 'Mine' }] });
    expect(readdirSync(at('home', 'untitled'))).toHaveLength(1);
  });

  test.each(['close', 'saveAs'] as const)(
    '%s spares an untitled one that a second window edited',
    (request) => {
      const { at, workspace } = launch();
      workspace.newProject({ example: 'dome' });
      const second = launch(at).workspace;
      second.open(second.state().recent[0]);
      second.edit({ label: 'Rename', commands: [{ type: 'set', path: ['title'], value: 'Mine' }] });
      second.close();
      workspace[request]({ path: at('a.withy') });
      expect(readdirSync(at('home', 'untitled'))).toHaveLength(1);
    },
  );

  test('"Save as" takes history and results along, and leaves a named original as it was', async () => {
    const { at, workspace, project } = withStages('A');
    workspace.edit(setSpan(3));
    await workspace.run({ analyses: ['A'] });
    workspace.saveAs({ path: at('first') });
    expect(readdirSync(at('home', 'untitled'))).toEqual([]);
    expect(() => workspace.saveAs({ path: at('first') })).toThrow('already exists');
    workspace.saveAs({ path: at('first.withy') });
    workspace.saveAs({ path: at('second.WITHY') });
    workspace.undo();
    expect(() => workspace.saveAs({ path: at('nowhere', 'third.withy') })).toThrow('no such file or folder');
    expect(project()).toMatchObject({ path: at('second.WITHY'), name: 'second', redo: 'Change span' });

    workspace.open({ path: at('first.withy') });
    expect(project()).toMatchObject({ undo: 'Change span', results: [{ current: true }] });
    expect(workspace.state().recent.map(({ name }) => name)).toEqual(['first', 'second']);
    rmSync(at('second.WITHY'));
    expect(launch(at).workspace.state().recent).toHaveLength(1);
  });

  test('a file that cannot be opened leaves the open project alone', () => {
    const { at, workspace, project } = withStages('A');
    const before = project();
    writeFileSync(at('notes.withy'), 'Dear Sir');
    writeFileSync(at('bad.json'), JSON.stringify({ ...cantilever(), nodez: [] }));
    expect(() => workspace.open({ path: at('notes.withy') })).toThrow('not a Withy project');
    expect(() => workspace.open({ path: at('bad.json') })).toThrow(/bad\.json: Unknown key "nodez"/);
    expect(() => workspace.open({ path: at('absent.withy') })).toThrow('no such file');
    expect(project()).toEqual(before);
    expect(existsSync(at('absent.withy'))).toBe(false);
  });

  test('settings and the last folder outlast a restart', () => {
    const { at, workspace } = withStages();
    mkdirSync(at('jobs', 'old'), { recursive: true });
    workspace.changeSettings({ theme: 'dark' });
    workspace.saveAs({ path: at('jobs', 'a.withy') });
    const next = launch(at).workspace;
    expect(next.state().settings).toEqual({ theme: 'dark', units: 'metric' });
    expect(next.listFolder({})).toMatchObject({
      parent: at(),
      entries: [
        { name: 'old', folder: true },
        { name: 'a.withy', folder: false },
      ],
    });
  });
});

describe('runs', () => {
  test('what an analysis comes after runs only when it has no current result', async () => {
    const { workspace, events, facts } = withStages('A', 'B<A');
    expect(await workspace.run({ analyses: ['B'] })).toEqual({ cancelled: false });
    const running = events.flatMap(({ event, payload }) => (event === 'state' ? [payload.running] : []));
    expect(running).toEqual([[], ['A', 'B'], ['B'], []]);
    await workspace.run({ analyses: ['B'] });
    expect([facts('A').run, facts('B')]).toMatchObject([1, { run: 3, previous: 'A at 2' }]);
    workspace.edit(setSpan(3));
    await workspace.run({ analyses: ['B'] });
    expect(facts('B').previous).toBe('A at 3');
  });

  test('only `fromLast` starts from the last state', async () => {
    const { workspace, facts } = withStages('A');
    await workspace.run({ analyses: ['A'] });
    workspace.edit(setSpan(3));
    await workspace.run({ analyses: ['A'], fromLast: true });
    expect(facts('A')).toMatchObject({ span: 3, warmStart: 'A at 2' });
    await workspace.run({ analyses: ['A'] });
    expect(facts('A').warmStart).toBeUndefined();
  });

  test('a run whose inputs are edited meanwhile ends stale, and undo makes it current', async () => {
    const { at, workspace, project, facts } = withStages('brief', 'B<brief');
    const run = workspace.run({ analyses: ['B'] });
    workspace.edit(setSpan(3));
    workspace.saveAs({ path: at('moved.withy') });
    await run;
    expect(project().results).toMatchObject([{ current: false }, { current: false }]);
    workspace.undo();
    expect(project().results).toMatchObject([{ current: true }, { current: true }]);
    expect(facts('B').span).toBe(2);
  });

  test.each(['cancel', 'run', 'close'] as const)('%s ends a run, which stores nothing', async (request) => {
    const { workspace, project, started } = withStages('endless', 'A');
    const run = workspace.run({ analyses: ['endless', 'A'] });
    await started();
    await workspace[request]({ analyses: [] });
    expect(await run).toEqual({ cancelled: true });
    expect(workspace.state().running).toEqual([]);
    if (request === 'close') workspace.open(workspace.state().recent[0]);
    expect(project().results).toEqual([]);
  });

  test('a thread that dies is reported, is not stored, and stops nothing else', async () => {
    const { workspace, events, project } = withStages('dies', 'B<dies', 'warns');
    await expect(workspace.run({ analyses: ['B', 'warns'] })).rejects.toThrow('dies: The solver stopped');
    expect(project().results).toMatchObject([{ analysis: 'warns', status: 'ok', warnings: ['Mind this.'] }]);
    const levels = events.flatMap(({ event, payload }) => (event === 'log' ? payload.level : []));
    expect(levels).toEqual(['error', 'error', 'warning', 'info']);
    expect(workspace.state().running).toEqual([]);
  });
});

describe('exports', () => {
  test('a report runs what is missing or stale', async () => {
    const { at, workspace, project } = launch(scratch(), new Solver());
    workspace.newProject({ document: cantilever() });
    await workspace.run({ analyses: ['L'] });
    workspace.edit(setSpan(3));
    await workspace.export({ path: at('report.html') });
    expect(project().results).toMatchObject([{ current: true }]);
    // PL³ / 3EI is 12.27 mm for 3 m.
    expect(readFileSync(at('report.html'), 'utf8')).toContain('12.27');
  });

  test('a cancelled report leaves the old file', async () => {
    const { at, workspace, started } = withStages('endless');
    writeFileSync(at('report.pdf'), 'old');
    const exporting = workspace.export({ path: at('report.pdf') });
    await started();
    workspace.cancel();
    await expect(exporting).rejects.toThrow('not written');
    expect(readFileSync(at('report.pdf'), 'utf8')).toBe('old');
  });

  test('the model goes out as it came in, but never over its source', async () => {
    const { at, workspace } = launch();
    writeFileSync(at('in.json'), JSON.stringify(cantilever()));
    linkSync(at('in.json'), at('alias.json'));
    workspace.open({ path: at('in.json') });
    await workspace.export({ path: at('out.json') });
    expect(JSON.stringify(JSON.parse(readFileSync(at('out.json'), 'utf8')))).toBe(
      JSON.stringify(cantilever()),
    );
    await expect(workspace.export({ path: at('alias.json') })).rejects.toThrow('where this model comes from');
    await expect(workspace.export({ path: at('out.docx') })).rejects.toThrow('.pdf or .html or .json');
  });
});

describe('requests', () => {
  test.each([
    [{ method: 'dispose' }, 'There is no request "dispose"'],
    [{ method: 'constructor' }, 'There is no request'],
    [{ method: 'open', argument: { path: 7 } }, 'malformed'],
    [{ method: 'edit', argument: { label: 'x', commands: [{ type: 'remove', path: [] }] } }, 'malformed'],
    [{ method: 'newProject', argument: { document: 'text' } }, 'not a Withy model'],
    [{ method: 'run', argument: { analyses: ['a'] } }, 'Did you mean "A"?'],
    [{ method: 'blocks', argument: { analysis: 'A', hash: 'none' } }, 'no longer kept'],
  ])('%j is refused', async (request, message) => {
    const reply = await answer(withStages('A').workspace, { id: 4, ...request });
    expect(reply).toEqual({
      id: 4,
      failure: expect.objectContaining({ message: expect.stringContaining(message) }),
    });
  });

  test('a refused edit says where, and changes nothing', async () => {
    const { workspace, project } = withStages('A');
    const reply = await answer(workspace, { id: 1, method: 'edit', argument: setSpan(Infinity) });
    expect(reply).toMatchObject({ failure: { problems: [{ path: ['nodes', 1, 'at', 0] }] } });
    expect(project().undo).toBeNull();
  });
});

/** Recordings from the solver's thread to a chart. Expected values are those of a mass on a spring. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runAnalysis } from '../../src-main/engine/analyses/run.ts';
import { Recordings } from '../../src-main/store/recordings.ts';
import { plotHistory } from '../../src-main/workspace/histories.ts';
import { Workspace } from '../../src-main/workspace/workspace.ts';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { EventMessage } from '../../src-shared/protocol.ts';
import {
  cantilever,
  documentOf,
  K,
  member,
  nodes,
  OMEGA,
  oscillator,
  pull,
} from '../engine/dynamics/models.ts';
import { scratch } from '../scratch.ts';

function launch(document: object) {
  const [at, events] = [scratch(), [] as EventMessage[]];
  const workspace = new Workspace(
    { kind: 'browser', send: (event) => events.push(event), quit() {} },
    at('home'),
  );
  onTestFinished(() => workspace.dispose());
  workspace.newProject({ document: document as ModelDocument });
  workspace.saveAs({ path: at('a.withy') });
  const plot = (chart: object) =>
    workspace.plotHistory({ chart: { analyses: ['run'], value: 'ux', ...chart } });
  const sql = (text: string) => {
    const database = new Sqlite(at('a.withy'));
    onTestFinished(() => void database.close());
    const statement = database.prepare(text);
    return statement.reader ? statement.pluck().get() : statement.run();
  };
  return { at, events, workspace, plot, sql };
}

const SUDDEN = { load: 'P', geometry: 'linear', duration: 10, step: 0.002 };
const missOf = ({ x, y }: { x: number[]; y: number[] }, exact: (t: number) => number) =>
  Math.max(...x.map((t, k) => Math.abs(y[k] - exact(t))));

test('any node or member of two runs is plotted from the file, and a changed row is not', async () => {
  const twice = { id: 'twice', type: 'transient', ...SUDDEN, load: 'Q' };
  const { workspace, plot, sql, at } = launch(
    documentOf(oscillator([pull('P', K), pull('Q', 2 * K)]), SUDDEN, [], [twice]),
  );
  await workspace.run({ analyses: ['run', 'twice'] });
  await workspace.run({ analyses: ['run'] });
  expect(sql('SELECT count(DISTINCT id) FROM recordings')).toBe(2);
  workspace.close();
  workspace.open({ path: at('a.withy') });

  const swing = (t: number) => 1 - Math.cos(OMEGA * t);
  const [one, two] = (await plot({ node: 'b', analyses: ['run', 'twice'] })).curve!.series;
  expect(missOf(one, swing)).toBeLessThan(1e-3);
  expect(missOf(two, (t) => 2 * swing(t))).toBeLessThan(2e-3);
  for (const [chart, exact] of [
    [{ member: 'ab', at: 'end', value: 'N' }, (t: number) => K * swing(t)],
    [{ node: 'a', value: 'Fx' }, (t: number) => -K * swing(t)],
    [{ node: 'b', value: 'ax' }, (t: number) => K * Math.cos(OMEGA * t)],
    [{ value: 'kinetic' }, (t: number) => (K / 2) * Math.sin(OMEGA * t) ** 2],
  ] as const)
    expect(missOf((await plot(chart)).curve!.series[0], exact) / K).toBeLessThan(1e-3);

  const { x, y, marks } = (await plot({ node: 'b', spectrum: true })).curve!.series[0];
  expect(x[marks![0].index]).toBeCloseTo(1, 1);
  expect(y[marks![0].index]).toBeCloseTo(1, 2);
  expect((await plot({ node: 'b', spectrum: true, to: 0.01 })).warnings).toEqual([
    expect.stringContaining('at least 16'),
  ]);
  expect((await plot({ node: 'c' })).warnings).toEqual(['It has no node “c”.']);

  sql("UPDATE results SET maker = 'another computer'");
  sql("UPDATE recordings SET seal = ''");
  const [sent] = (await plot({ node: 'b' })).curve!.series;
  expect(sent).toEqual({ ...one, label: 'run (not computed here)' });

  sql('UPDATE recordings SET content = zeroblob(length(content)) WHERE part = 1 AND band = -1');
  expect(await plot({ node: 'b' })).toEqual({ notes: [], warnings: [expect.stringContaining('damaged')] });
});

test('a cancelled run keeps what it has, as a failure that nothing comes after', async () => {
  const later = { id: 'later', type: 'nonlinear', after: 'run', load: 'P' };
  const long = { load: 'P', duration: 2000, step: 0.002, outputEvery: 4, watch: ['b'] };
  const { workspace, events, plot, at } = launch(documentOf(oscillator([pull('P', K)]), long, [], [later]));
  const running = workspace.run({ analyses: ['later'] });
  await vi.waitUntil(
    () => events.some(({ event, payload }) => event === 'progress' && payload.curve),
    60_000,
  );
  workspace.cancel();
  expect(await running).toEqual({ cancelled: true });

  const { results } = workspace.state().project!;
  expect(results).toMatchObject([{ analysis: 'run', status: 'failed', cutShort: { duration: 2000 } }]);
  const result = workspace.result(results[0]);
  expect(result.cutShort!.time - result.time!.at(-1)!).toBeLessThan(0.008);
  expect(result).not.toHaveProperty('displacements');
  const { curve, warnings } = await plot({ node: 'b' });
  expect(curve!.series[0].label).toBe('run (cut short)');
  expect(warnings[0]).toMatch(/cut short at/);
  workspace.edit({
    label: 'Omit',
    commands: [{ type: 'set', path: ['report'], value: { omit: ['later'] } }],
  });
  await workspace.export({ path: at('a.html') });
  expect(readFileSync(at('a.html'), 'utf8')).toContain('This analysis was cut short');
});

function recorded(document: object) {
  const recordings = new Recordings();
  onTestFinished(() => recordings.close());
  const take = { id: 'take', analysis: 'run', save: false };
  const outcome = runAnalysis(resolveModel(document), 'run', {
    recording: { id: take.id, write: (part) => recordings.append(take, part) },
  });
  return (chart: object) =>
    plotHistory({ analyses: ['run'], value: 'ux', ...chart }, () => outcome, recordings);
}

test('the start, middle and end of a beam have the moments of statics', () => {
  const line = [{ id: 'q', loads: [{ type: 'distributed', member: 'ab', start: [0, 0, -100] }] }];
  const plot = recorded(
    documentOf(cantilever(line), {
      load: 'q',
      geometry: 'linear',
      integrator: 'quasiStatic',
      duration: 1,
      step: 0.5,
    }),
  );
  const last = (chart: object) => plot({ member: 'ab', value: 'My', ...chart }).curve!.series[0].y.at(-1)!;
  [200, 50, 0].forEach((moment, k) =>
    expect(last({ at: ['start', 'middle', 'end'][k] })).toBeCloseTo(moment, 3),
  );
  expect(last({ value: 'stress' }) / (200 / 2e-6)).toBeCloseTo(1, 5);
});

test('kept steps that are too sparse give no spectrum, and say what they miss', () => {
  // Held nodes widen the recording until only one step in several fits.
  const held = Array.from({ length: 400 }, (_, k) => `n${k}`);
  const model = oscillator([pull('P', K)]);
  model.nodes.push(...nodes(Object.fromEntries(held.map((id, k) => [id, [k, 5, 0]]))));
  model.members.push(...held.slice(1).map((id, k) => member(id, { nodes: [held[k], id], kind: 'truss' })));
  model.supports.push(...held.map((node) => ({ node, fixed: ['ux', 'uy', 'uz'] })));
  const plot = recorded(documentOf(model, { ...SUDDEN, duration: 0.12 * 4400, step: 0.12 }));
  expect(plot({ node: 'b', spectrum: true })).toMatchObject({
    curve: undefined,
    warnings: [expect.stringContaining('too sparse for a spectrum')],
  });
  expect(plot({ node: 'b' })).toMatchObject({
    notes: ['One step in 3 was kept.'],
    warnings: [expect.stringContaining('reaches 2000 mm')],
  });
});

test('the command line takes a record in g for the ground, and prints a history', () => {
  const at = scratch();
  writeFileSync(at('a.json'), JSON.stringify(documentOf(oscillator(), { duration: 0.5, step: 0.002 })));
  writeFileSync(at('quake.csv'), 't [s];NS [g];EW [g]\n0;0,1;0\n1;0,1;0\n');
  const withy = (...words: string[]) =>
    spawnSync(process.execPath, ['src-main/cli/main.ts', ...words], {
      encoding: 'utf8',
      env: { ...process.env, WITHY_HOME: at('home') },
    });
  expect(withy('convert', at('a.json'), at('b.json'), '--ground', `x=${at('quake.csv')}#NS`).status).toBe(0);
  const { stdout } = withy('history', at('b.json'), '--node', 'b', '--value', 'ux', '--units', 'si');
  const rows = stdout
    .trim()
    .split(/\r?\n/)
    .filter((row) => row.startsWith('run'));
  expect(rows).toHaveLength(251);
  expect(Number(rows[250].split(',')[2])).toBeCloseTo((-2 * 0.980665) / K, 5);
});

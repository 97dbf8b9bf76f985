/** What the tests of the back end share: a folder to write in, and a small model. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Edit } from '../src-shared/commands/types.ts';
import type { ModelDocument } from '../src-shared/model/model.ts';
import { resolveModel } from '../src-shared/model/validate.ts';

/** Gives paths in a new folder, which is removed after the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'withy-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (...names: string[]) => join(folder, ...names);
}

export const cantilever = (analyses: ModelDocument['analyses'] = [{ id: 'L', type: 'linear', load: 'P' }]) =>
  ({
    format: 'withy',
    version: 1,
    title: 'Cantilever',
    materials: [{ id: 'oak', E: 11e9, G: 0.69e9, density: 640 }],
    sections: [{ id: 'beam', shape: 'rectangle', b: 0.1, h: 0.2 }],
    nodes: [
      { id: 'root', at: [0, 0, 0] },
      { id: 'tip', at: [2, 0, 0] },
    ],
    members: [{ id: 'm', nodes: ['root', 'tip'], material: 'oak', section: 'beam' }],
    supports: [{ node: 'root', fixed: ['ux', 'uy', 'uz', 'rx', 'ry', 'rz'] }],
    loadCases: [{ id: 'P', loads: [{ type: 'nodal', node: 'tip', force: [0, 0, -1000] }] }],
    analyses,
  }) satisfies ModelDocument;

export const checked = (document: ModelDocument) => ({ document, model: resolveModel(document) });

/** Euler–Bernoulli: PL³ / 3EI. */
export const tipDeflection = (span = 2) => (-1000 * span ** 3) / (3 * 11e9 * ((0.1 * 0.2 ** 3) / 12));

export const setSpan = (span: number, gesture?: string): Edit => ({
  label: 'Change span',
  commands: [{ type: 'set', path: ['nodes', 1, 'at', 0], value: span }],
  gesture,
});

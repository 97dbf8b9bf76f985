/** The project's own lint settings, tried on code that breaks them. */
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { ROOT } from '../../src-main/installation.ts';

const eslint = new ESLint({ cwd: ROOT });
const IMPORTS = 'withy/one-way-imports';

test.each([
  ['src-renderer/shell/a.tsx', "import '../../src-main/store/history.ts';", IMPORTS],
  ['src-renderer/a.ts', "export type { Job } from '../src-main/workspace/job.ts';", IMPORTS],
  ['src-renderer/a.ts', "import 'electron';", IMPORTS],
  ['src-shared/a.ts', "import 'node:fs';", IMPORTS],
  ['src-shared/a.ts', "export * from '../src-main/errors.ts';", IMPORTS],
  ['src-shared/a.ts', 'export const width = window.innerWidth;', 'no-restricted-globals'],
  ['src-main/engine/a.ts', "await import('fs');", IMPORTS],
  ['src-main/engine/a.ts', "import 'three';", IMPORTS],
  ['src-main/engine/a.ts', "import 'better-sqlite3';", IMPORTS],
  ['src-main/engine/a.ts', "import '../workers/solver.ts';", IMPORTS],
  ['src-main/engine/a.ts', 'process.exit();', 'no-restricted-globals'],
  ['src-main/workers/a.ts', "import '../workspace/job.ts';", IMPORTS],
  ['src-main/workspace/a.ts', "import '../cli/run.ts';", IMPORTS],
  ['src-main/cli/a.ts', "import '../desktop/main.ts';", IMPORTS],
  ['src-main/elsewhere/a.ts', "import 'zod';", IMPORTS],
  ['src-shared/a.ts', 'export const a: any = 1;', '@typescript-eslint/no-explicit-any'],
  ['src-shared/a.ts', 'export const one = () => 1;', '@typescript-eslint/explicit-function-return-type'],
  ['src-main/engine/a.ts', "import '../../src-shared/suggest.ts';", undefined],
  ['src-main/workers/a.ts', "import 'node:worker_threads'; import '../engine/analyses/run.ts';", undefined],
])('in %s, %s', async (filePath, code, rule) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(rule ? [rule] : []);
});

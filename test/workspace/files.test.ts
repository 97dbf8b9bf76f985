import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { expect, test } from 'vitest';
import { replaceFile, writeWhole } from '../../src-main/files.ts';
import { scratch } from '../scratch.ts';

test('a write that fails half-way leaves the old file and nothing else', () => {
  const at = scratch();
  writeFileSync(at('report.pdf'), 'old');
  const fillTheDisk = (draft: string) => {
    writeFileSync(draft, 'half');
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  };
  expect(() => replaceFile(at('report.pdf'), fillTheDisk)).toThrow('report.pdf: the disk is full.');
  expect([readdirSync(at()), readFileSync(at('report.pdf'), 'utf8')]).toEqual([['report.pdf'], 'old']);
});

test.skipIf(process.platform === 'win32')(
  'a replaced file keeps its permissions, and a link stays a link',
  () => {
    const at = scratch();
    writeFileSync(at('model.json'), 'old');
    chmodSync(at('model.json'), 0o600);
    symlinkSync(at('model.json'), at('link.json'));
    writeWhole(at('link.json'), 'new');
    expect(lstatSync(at('link.json')).isSymbolicLink()).toBe(true);
    expect([readFileSync(at('model.json'), 'utf8'), statSync(at('model.json')).mode & 0o777]).toEqual([
      'new',
      0o600,
    ]);
  },
);

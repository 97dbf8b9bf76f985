import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { cantilever } from '../scratch.ts';
import { expect, test } from './fixture.ts';

test.skip(process.platform === 'win32', 'Windows does not let an open file be moved.');

test('the result of a moved file outlasts a reload, and is not current on another computer', async ({
  withy,
}) => {
  const [first, moved, saved] = ['a', 'moved', 'b'].map((name) => join(withy.folder, `${name}.withy`));
  ProjectFile.write(first, cantilever());
  await withy.open(first);
  await expect(withy.inspector).toBeVisible();
  renameSync(first, moved);
  await withy.button('Run').click();
  await withy.solved();
  await expect(withy.alert(/not stored.*moved or deleted/)).toBeVisible();

  await withy.page.reload();
  await expect(withy.page.getByText('Not saved')).toBeVisible();
  await withy.picker('Result').selectOption('L');
  await withy.solved();
  await withy.host.withFile(saved, () => withy.host.menu('saveAs'));
  await expect(withy.alert(saved)).toBeVisible();

  rmSync(join(withy.folder, 'home', 'results.key'));
  await withy.open(saved);
  await expect(withy.alert(saved)).toBeHidden();
  await expect(async () => {
    await withy.picker('Result').selectOption('L');
    await expect(withy.state).toHaveText('Not computed here', { timeout: 1000 });
  }).toPass();
  await expect(withy.page.getByRole('heading', { name: 'Greatest values' })).toBeVisible();
  await withy.button('Run it').click();
  await withy.solved();
});

import { EventEmitter } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import type { MenuItemConstructorOptions as Item } from 'electron';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ensureBuilt } from '../../scripts/builtParts.js';
import { findElectron } from '../../src-main/desktop/binary.ts';
import { menuTemplate } from '../../src-main/desktop/menu.ts';
import { PRELOAD_SCRIPT } from '../../src-main/installation.ts';
import { ACTIONS } from '../../src-shared/actions.ts';
import { cantilever, scratch } from '../scratch.ts';
import { electronStandIn } from './electronStandIn.ts';

const PAGE = 'withy://app/';

async function launch(at = scratch(), ...words: string[]) {
  const { electron, window, page } = electronStandIn();
  mkdirSync(at('window'));
  writeFileSync(at('window', 'index.html'), 'the page');
  vi.resetModules();
  vi.doMock('electron', () => electron);
  vi.doMock('../../src-main/installation.ts', async (original) => ({
    ...(await original<object>()),
    WINDOW_FOLDER: at('window'),
  }));
  vi.stubEnv('WITHY_HOME', at('home'));
  const { argv } = process;
  process.argv = ['electron', '.', ...words];
  onTestFinished(() => {
    electron.app.emit('will-quit');
    process.argv = argv;
    vi.unstubAllEnvs();
  });
  await import('../../src-main/desktop/main.ts');
  await vi.waitFor(() => expect(window.loadURL).toHaveBeenCalledWith(PAGE), 60_000);

  const ourFrame = { sender: page, senderFrame: { parent: null, url: PAGE } };
  let lastId = 0;
  const call = async (method: string, argument?: unknown) => {
    const id = ++lastId;
    electron.ipcMain.emit('withy', ourFrame, { id, method, argument });
    return (await vi.waitUntil(() => page.send.mock.calls.find(([, reply]) => reply.id === id), 60_000))[1];
  };
  return { at, electron, page, ourFrame, call };
}

const itemsOf = (menus: Item[]) => menus.flatMap(({ submenu }) => (submenu as Item[]) ?? []);
const click = (menus: Item[], id: string, triggeredByAccelerator: boolean) =>
  itemsOf(menus).find((item) => item.id === id)!.click!(undefined as never, undefined, {
    triggeredByAccelerator,
  });

test('the window is isolated and sandboxed, and can go nowhere', async () => {
  const { electron, page } = await launch();
  expect(electron.BrowserWindow.mock.calls[0][0].webPreferences).toMatchObject({
    preload: PRELOAD_SCRIPT,
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  const preventDefault = vi.fn();
  page.emit('will-navigate', { url: 'https://elsewhere.invalid/', preventDefault });
  page.emit('will-attach-webview', { preventDefault });
  expect(preventDefault).toHaveBeenCalledTimes(2);
  expect(page.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
  const reply = vi.fn();
  electron.session.defaultSession.setPermissionRequestHandler.mock.calls[0][0](page, 'media', reply);
  expect(reply).toHaveBeenCalledWith(false);
});

test('the page comes with a content policy, and nothing else is served', async () => {
  const [scheme, serve] = (await launch()).electron.protocol.handle.mock.calls[0];
  const response: Response = serve({ url: PAGE });
  expect([scheme, await response.text()]).toEqual(['withy', 'the page']);
  expect(response.headers.get('content-security-policy')).toContain("connect-src 'none'");
  for (const url of [`${PAGE}../home/preferences.json`, 'withy://other/'])
    expect(serve({ url }).status).toBe(404);
});

test('only the main frame of our page is listened to', async () => {
  const { electron, page, ourFrame, call } = await launch();
  for (const event of [
    { ...ourFrame, sender: {} },
    { ...ourFrame, senderFrame: null },
    { ...ourFrame, senderFrame: { parent: {}, url: PAGE } },
    { ...ourFrame, senderFrame: { parent: null, url: 'https://elsewhere.invalid/' } },
  ]) {
    electron.ipcMain.emit('withy', event, { id: 99, method: 'quit' });
  }
  expect(await call('state')).toMatchObject({ value: { host: 'desktop' } });
  expect(page.send).toHaveBeenCalledOnce();
  expect(electron.app.quit).not.toHaveBeenCalled();
  await call('quit');
  expect(electron.app.quit).toHaveBeenCalled();
});

test('files open from the command line and from the system, and a bad one gets a message', async () => {
  const at = scratch();
  writeFileSync(at('beam.json'), JSON.stringify(cantilever()));
  const { electron, call } = await launch(at, '--some-switch', at('beam.json'));
  electron.app.emit('open-file', { preventDefault() {} }, at('absent.withy'));
  expect(electron.dialog.showErrorBox.mock.calls).toEqual([
    [expect.any(String), expect.stringContaining('absent')],
  ]);
  expect((await call('state')).value.project.name).toBe('Cantilever');
});

test('the save dialog completes a name, and asks again if that names an existing file', async () => {
  const { at, electron, call } = await launch();
  const choice = { mode: 'save', title: 'Save as', extensions: ['withy'], name: 'a.withy' };
  writeFileSync(at('old.withy'), '');
  electron.dialog.showSaveDialog
    .mockResolvedValueOnce({ canceled: false, filePath: at('new') })
    .mockResolvedValueOnce({ canceled: false, filePath: at('old') })
    .mockResolvedValueOnce({ canceled: true, filePath: '' });
  expect((await call('chooseFile', choice)).value).toBe(at('new.withy'));
  expect((await call('chooseFile', choice)).value).toBeNull();
  expect(electron.dialog.showSaveDialog.mock.lastCall![1].defaultPath).toBe(at('old.withy'));
});

test('a click on the menu is sent to the window, and a shortcut is not sent a second time', async () => {
  const { electron, page } = await launch();
  const [menus] = electron.Menu.setApplicationMenu.mock.calls[0];
  click(menus, 'open', true);
  click(menus, 'undo', true);
  click(menus, 'undo', false);
  expect(page.send.mock.calls).toEqual([['withy', { event: 'action', payload: 'undo' }]]);
  expect(page.undo).toHaveBeenCalledOnce();
});

test.each(['linux', 'darwin'] as const)('the menu on %s has every action, and the clipboard', (platform) => {
  const menus = menuTemplate(platform, { perform() {}, text: { undo() {}, redo() {} } });
  const items = itemsOf(menus);
  const expected = Object.keys(ACTIONS).filter((id) => platform !== 'darwin' || id !== 'quit');
  expect(items.flatMap(({ id }) => id ?? []).sort()).toEqual(expected.sort());
  expect(items.flatMap(({ role }) => role ?? [])).toEqual(['cut', 'copy', 'paste', 'selectAll']);
  expect(menus[0].role).toBe(platform === 'darwin' ? 'appMenu' : undefined);
});

test('the built preload script needs only what a sandbox has, and exposes only the transport', () => {
  expect(ensureBuilt(['preload'])).toBe(true);
  const ipcRenderer = Object.assign(new EventEmitter(), { send: vi.fn() });
  const exposeInMainWorld = vi.fn();
  const require = vi.fn(() => ({ ipcRenderer, contextBridge: { exposeInMainWorld } }));
  runInNewContext(readFileSync(PRELOAD_SCRIPT, 'utf8'), { require });
  expect(require.mock.calls).toEqual([['electron']]);

  const [[name, transport]] = exposeInMainWorld.mock.calls;
  expect([name, Object.keys(transport)]).toEqual(['withy', ['send', 'listen']]);
  const receive = vi.fn();
  transport.listen(receive);
  transport.send({ id: 1 });
  ipcRenderer.emit('withy', { sender: ipcRenderer }, { id: 1 });
  expect([ipcRenderer.send.mock.calls, receive.mock.calls]).toEqual([[['withy', { id: 1 }]], [[{ id: 1 }]]]);
});

test('the binary is found only once it is on disk', () => {
  const at = scratch();
  expect(findElectron(at())).toBeUndefined();
  writeFileSync(at('path.txt'), 'electron');
  expect(findElectron(at())).toBeUndefined();
  mkdirSync(at('dist'));
  writeFileSync(at('dist', 'electron'), '');
  expect(findElectron(at())).toBe(at('dist', 'electron'));
});

import { EventEmitter } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import type { MenuItemConstructorOptions as Item } from 'electron';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ensureBuilt } from '../../scripts/builtParts.js';
import { findElectron } from '../../src-main/desktop/binary.ts';
import { menuTemplate } from '../../src-main/desktop/menu.ts';
import { PRELOAD_SCRIPT } from '../../src-main/installation.ts';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { ACTIONS } from '../../src-shared/actions.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { cantilever, scratch } from '../scratch.ts';
import { electronStandIn } from './electronStandIn.ts';

const PAGE = 'withy://app/';

/** Loads the main process. Electron is not ready yet. */
async function load(at: ReturnType<typeof scratch>, words: string[], first = true) {
  const standIn = electronStandIn({ first });
  const { electron, windows } = standIn;
  mkdirSync(at('window'));
  writeFileSync(at('window', 'index.html'), 'the page');
  vi.resetModules();
  vi.doMock('electron', () => electron);
  vi.doMock('../../src-main/installation.ts', async (original) => ({
    ...(await original<object>()),
    WINDOW_FOLDER: at('window'),
  }));
  vi.doMock('../../src-main/workers/solver.ts', () => ({
    Solver: class {
      close() {}
    },
  }));
  vi.stubEnv('WITHY_HOME', at('home'));
  const { argv } = process;
  process.argv = ['electron', '.', ...words];
  onTestFinished(() => {
    for (const window of windows) window.destroy();
    process.argv = argv;
    vi.unstubAllEnvs();
  });
  await import('../../src-main/desktop/main.ts');
  return standIn;
}

async function launch(at = scratch(), words: string[] = [], beforeReady = (_app: EventEmitter) => {}) {
  const { electron, windows, becomeReady } = await load(at, words);
  beforeReady(electron.app);
  becomeReady();
  await vi.waitFor(() => expect(windows[0].loadURL).toHaveBeenCalledWith(PAGE), 60_000);

  const page = windows[0].webContents;
  const ourFrame = { sender: page, senderFrame: { parent: null, url: PAGE } };
  const sent = (to = page) => to.send.mock.calls.map(([, bytes]) => decode(bytes) as Record<string, never>);
  let lastId = 0;
  const call = async (method: string, argument?: unknown, sender = page) => {
    const id = ++lastId;
    electron.ipcMain.emit('withy', { ...ourFrame, sender }, encode({ id, method, argument }));
    return vi.waitUntil(() => sent(sender).find((reply) => reply.id === id), 60_000);
  };
  const names = () =>
    Promise.all(
      windows.map(
        async ({ webContents }) => (await call('state', undefined, webContents)).value.project?.name,
      ),
    );
  return { at, electron, windows, page, ourFrame, sent, call, names };
}

const itemsOf = (menus: Item[]) => menus.flatMap(({ submenu }) => (submenu as Item[]) ?? []);
const click = (menus: Item[], id: string, keys = {}) =>
  itemsOf(menus).find((item) => item.id === id)!.click!(undefined as never, undefined, keys);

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
  const [isAllowed] = electron.session.defaultSession.setPermissionCheckHandler.mock.calls[0];
  expect([page, null].map((asker) => isAllowed(asker, 'clipboard-read'))).toEqual([true, false]);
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
    electron.ipcMain.emit('withy', event, encode({ id: 99, method: 'quit' }));
  }
  electron.ipcMain.emit('withy', ourFrame, 'no bytes');
  expect(await call('state')).toMatchObject({ value: { host: 'desktop' } });
  expect(page.send).toHaveBeenCalledOnce();
  expect(electron.app.quit).not.toHaveBeenCalled();
  await call('quit');
  expect(electron.app.quit).toHaveBeenCalled();
});

test('a key called __proto__ crosses both ways', async () => {
  const { call } = await launch();
  const combinations = JSON.parse('[{"id":"C","factors":{"__proto__":1.5}}]');
  const document = { ...cantilever([]), loadCases: [{ id: '__proto__', loads: [] }], combinations };
  await call('newProject', { document });
  expect(JSON.stringify((await call('state')).value.project.document)).toBe(JSON.stringify(document));
});

test('each file from the system gets a window, once, and a bad one gets a message', async () => {
  const at = scratch();
  for (const name of ['early', 'å b', 'later']) ProjectFile.write(at(`${name}.withy`), cantilever());
  const event = { preventDefault() {} };
  const { electron, windows, sent, names } = await launch(
    at,
    ['--some-switch', pathToFileURL(at('å b.withy')).href],
    (app) => app.emit('open-file', event, at('early.withy')),
  );
  const again = (...files: string[]) => electron.app.emit('second-instance', event, [], '', { files });
  again(at('absent.withy'));
  again(at('later.withy'));
  again(at('early.withy'));
  await vi.waitFor(() => expect(windows[1].focus).toHaveBeenCalledTimes(2));
  expect(await names()).toEqual(['å b', 'early', 'later']);
  expect(electron.dialog.showErrorBox.mock.calls).toEqual([
    [expect.any(String), expect.stringContaining('absent')],
  ]);

  click(electron.Menu.setApplicationMenu.mock.calls[0][0], 'undo');
  const actions = windows.map(({ webContents }) =>
    sent(webContents).filter(({ event }) => event === 'action'),
  );
  expect(actions).toEqual([[], [{ event: 'action', payload: 'undo' }], []]);
});

test('a second process hands over its files by their full paths, and quits', async () => {
  const { electron } = await load(scratch(), ['a.withy'], false);
  expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ files: [resolve('a.withy')] });
  expect(electron.app.quit).toHaveBeenCalled();
  expect(electron.protocol.registerSchemesAsPrivileged).not.toHaveBeenCalled();
});

test('a page that crashes comes back with its project, and a closed window lets go of it', async () => {
  const { at, electron, windows, page, call, names } = await launch();
  await call('newProject', { example: 'dome' });
  electron.dialog.showMessageBox.mockResolvedValue({ response: 0 });
  page.emit('render-process-gone', {}, { reason: 'oom' });
  await vi.waitFor(() => expect(page.reload).toHaveBeenCalled());
  expect(await names()).toEqual(['Spherical dome']);
  windows[0].destroy();
  expect(readdirSync(at('home', 'untitled'))).toEqual([]);
});

test('only what the page made is downloaded, and a failure is told', async () => {
  const { electron, page } = await launch();
  const download = (url: string) => {
    const [event, item] = [{ preventDefault: vi.fn() }, new EventEmitter()];
    Object.assign(item, {
      getURL: () => url,
      getFilename: () => 'a.csv',
      getSavePath: () => 'a.csv',
      setSaveDialogOptions() {},
    });
    electron.session.defaultSession.emit('will-download', event, item, page);
    item.emit('done', {}, 'interrupted');
    return event.preventDefault.mock.calls.length === 0;
  };
  expect([`blob:${PAGE}1234`, 'https://elsewhere.invalid/a.csv'].map(download)).toEqual([true, false]);
  expect(electron.dialog.showErrorBox).toHaveBeenCalledOnce();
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

test.each(['win32', 'darwin'] as const)(
  'on %s the menu works by mouse and by arrows, and repeats no shortcut',
  (platform) => {
    const [perform, undo] = [vi.fn(), vi.fn()];
    const menus = menuTemplate(platform, { perform, text: { undo, redo() {} } });
    click(menus, 'open');
    click(menus, 'undo', { triggeredByAccelerator: true });
    // Only macOS listens for the shortcuts that it shows.
    if (platform === 'darwin')
      for (const id of ['open', 'undo']) click(menus, id, { triggeredByAccelerator: true, metaKey: true });
    expect(perform.mock.calls).toEqual([['open'], ['undo']]);
    expect(undo).toHaveBeenCalledTimes(platform === 'darwin' ? 1 : 0);
  },
);

test.runIf(process.platform === 'linux')(
  'a window is shown once, even if it is never ready to show',
  async () => {
    const {
      windows: [window],
      page,
    } = await launch();
    page.emit('did-finish-load');
    expect(window.show).toHaveBeenCalledOnce();
    window.emit('ready-to-show');
    expect(window.show).toHaveBeenCalledOnce();
  },
);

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
  expect([name, Object.keys(transport)]).toEqual(['withy', ['send', 'listen', 'pathOf']]);
  const receive = vi.fn();
  transport.listen(receive);
  transport.listen(receive);
  const bytes = encode({ id: 1 });
  transport.send(bytes);
  ipcRenderer.emit('withy', { sender: ipcRenderer }, bytes);
  expect([ipcRenderer.send.mock.calls, receive.mock.calls]).toEqual([[['withy', bytes]], [[bytes]]]);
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

/** Electron's main process: one window on the workspace. It holds no behaviour of its own. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, protocol, session } from 'electron';
import type { ToWindow } from '../../src-shared/protocol.ts';
import { messageOf } from '../errors.ts';
import { PRELOAD_SCRIPT, WINDOW_FOLDER } from '../installation.ts';
import { defaultHome } from '../workspace/home.ts';
import { answer } from '../workspace/requests.ts';
import { readWindowFiles } from '../workspace/windowFiles.ts';
import { Workspace } from '../workspace/workspace.ts';
import { CHANNEL } from './channel.ts';
import { chooseFile } from './dialogs.ts';
import { menuTemplate } from './menu.ts';

/** A scheme of our own, because a page from `file:` may read any other file. */
const SCHEME = 'withy';
const PAGE = `${SCHEME}://app/`;

/** The file to open: from the command line, or on macOS from an event that can come before the window does. */
let waitingFile = process.argv.slice(1).findLast((word) => /^[^-].*\.(withy|json)$/i.test(word));
let openFile = (path: string): void => void (waitingFile = path);

function servePage(): void {
  const files = readWindowFiles(WINDOW_FOLDER);
  protocol.handle(SCHEME, ({ url }) => {
    const file = url.startsWith(PAGE) ? files.get(new URL(url).pathname) : undefined;
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionRequestHandler((_page, permission, reply) =>
    reply(isAllowed(permission)),
  );
  session.defaultSession.setPermissionCheckHandler((_page, permission) => isAllowed(permission));
}

async function start(): Promise<void> {
  servePage();
  const window = new BrowserWindow({
    title: 'Withy',
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 600,
    show: false,
    webPreferences: {
      preload: PRELOAD_SCRIPT,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  const page = window.webContents;

  const send = (message: ToWindow | undefined): void => {
    if (!message || window.isDestroyed()) return;
    if ('event' in message && message.event === 'state')
      nativeTheme.themeSource = message.payload.settings.theme;
    page.send(CHANNEL, message);
  };
  const workspace = new Workspace({
    kind: 'desktop',
    send,
    chooseFile: (choice, folder) => chooseFile(window, choice, folder),
    quit: () => app.quit(),
  });
  nativeTheme.themeSource = workspace.state().settings.theme;
  app.on('will-quit', () => workspace.dispose());

  ipcMain.on(CHANNEL, async ({ sender, senderFrame }, request: unknown) => {
    const trusted = sender === page && senderFrame?.parent === null && senderFrame.url.startsWith(PAGE);
    if (trusted) send(await answer(workspace, request));
  });
  const perform = (payload: string): void => send({ event: 'action', payload });
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(process.platform, { perform, text: page })));

  openFile = (path) => {
    try {
      workspace.open({ path });
    } catch (error) {
      dialog.showErrorBox('Withy cannot open this file', messageOf(error));
    }
  };
  if (waitingFile !== undefined) openFile(waitingFile);
  await window.loadURL(PAGE);
}

const caches = join(defaultHome(), 'window');
mkdirSync(caches, { recursive: true });
app.setName('Withy');
app.setPath('sessionData', caches);
protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);

app.on('web-contents-created', (_event, contents) => {
  contents.on('will-navigate', (event) => event.url === PAGE || event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
});
app.on('open-file', (event, path) => {
  event.preventDefault();
  openFile(path);
});
app.on('window-all-closed', () => app.quit());

// Not awaited: Electron becomes ready only after this module has finished loading.
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    dialog.showErrorBox('Withy cannot start', messageOf(error));
    app.exit(1);
  });

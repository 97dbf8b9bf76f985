/** Stands in for the `electron` module and records what is asked of it. It shows our wiring, not Electron's behaviour. */
import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { vi } from 'vitest';

export function electronStandIn() {
  const app = Object.assign(new EventEmitter(), {
    setName: vi.fn(),
    setPath: vi.fn((_name, path) => {
      if (!existsSync(path)) throw new Error('Electron refuses a folder that does not exist.');
    }),
    whenReady: async () => {},
    quit: vi.fn(),
    exit: vi.fn(),
  });
  const page = Object.assign(new EventEmitter(), {
    send: vi.fn(),
    setWindowOpenHandler: vi.fn(),
    undo: vi.fn(),
    redo: vi.fn(),
  });
  const window = Object.assign(new EventEmitter(), {
    webContents: page,
    loadURL: vi.fn(),
    show: vi.fn(),
    isDestroyed: () => false,
  });
  const electron = {
    app,
    BrowserWindow: vi.fn(function (_options) {
      app.emit('web-contents-created', {}, page);
      return window;
    }),
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showErrorBox: vi.fn() },
    ipcMain: new EventEmitter(),
    Menu: { buildFromTemplate: (template: unknown) => template, setApplicationMenu: vi.fn() },
    nativeTheme: { themeSource: 'system' },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    session: { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } },
  };
  return { electron, window, page };
}

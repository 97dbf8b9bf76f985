/** Stands in for the `electron` module and records what is asked of it. It shows our wiring, not Electron's behaviour. */
import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { vi } from 'vitest';

function windowStandIn() {
  let [url, visible, destroyed] = ['', false, false];
  const page = Object.assign(new EventEmitter(), {
    send: vi.fn(),
    setWindowOpenHandler: vi.fn(),
    undo: vi.fn(),
    redo: vi.fn(),
    reload: vi.fn(),
    getURL: () => url,
    isCrashed: () => false,
  });
  const window = Object.assign(new EventEmitter(), {
    webContents: page,
    loadURL: vi.fn(async (address: string) => void (url = address)),
    show: vi.fn(() => (visible = true)),
    isVisible: () => visible,
    focus: vi.fn(() => window.emit('focus')),
    isMinimized: () => false,
    isDestroyed: () => destroyed,
    destroy() {
      destroyed = true;
      window.emit('closed');
    },
  });
  return window;
}

export function electronStandIn({ first = true } = {}) {
  const { promise: ready, resolve: becomeReady } = Promise.withResolvers<void>();
  const app = Object.assign(new EventEmitter(), {
    setName: vi.fn(),
    setPath: vi.fn((_name, path) => {
      if (!existsSync(path)) throw new Error('Electron refuses a folder that does not exist.');
    }),
    requestSingleInstanceLock: vi.fn((_data) => first),
    whenReady: () => ready,
    quit: vi.fn(),
    exit: vi.fn(),
  });
  const windows: ReturnType<typeof windowStandIn>[] = [];
  const defaultSession = Object.assign(new EventEmitter(), {
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
  });
  const electron = {
    app,
    BrowserWindow: vi.fn(function (_options) {
      const window = windowStandIn();
      windows.push(window);
      app.emit('web-contents-created', {}, window.webContents);
      return window;
    }),
    dialog: {
      showOpenDialog: vi.fn(),
      showSaveDialog: vi.fn(),
      showErrorBox: vi.fn(),
      showMessageBox: vi.fn(),
    },
    ipcMain: new EventEmitter(),
    Menu: { buildFromTemplate: (template: unknown) => template, setApplicationMenu: vi.fn() },
    nativeTheme: { themeSource: 'system' },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    session: { defaultSession },
  };
  return { electron, windows, becomeReady };
}

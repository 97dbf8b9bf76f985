/** One window, with a workspace of its own. */
import { app, BrowserWindow, dialog, nativeTheme, type IpcMainEvent, type WebContents } from 'electron';
import type { EventMessage } from '../../src-shared/protocol.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { messageOf } from '../../src-shared/wording.ts';
import { PRELOAD_SCRIPT } from '../installation.ts';
import { answer, replyBytes } from '../workspace/requests.ts';
import { Workspace } from '../workspace/workspace.ts';
import { CHANNEL } from './channel.ts';
import { chooseFile } from './dialogs.ts';
import { PAGE } from './page.ts';

export class ProjectWindow {
  readonly workspace: Workspace;
  readonly window: BrowserWindow;
  readonly page: WebContents;

  constructor() {
    this.workspace = new Workspace({
      kind: 'desktop',
      send: (message) => this.announce(message),
      chooseFile: (choice, folder) => chooseFile(this.window, choice, folder),
      quit: () => app.quit(),
    });
    nativeTheme.themeSource = this.workspace.state().settings.theme;
    this.window = new BrowserWindow({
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
    this.page = this.window.webContents;
    // Under Wayland a hidden window may never be painted, and so never becomes ready to show.
    const show = (): void => void (this.window.isVisible() || this.window.show());
    this.window.once('ready-to-show', show);
    if (process.platform === 'linux') this.page.once('did-finish-load', show);
    this.window.once('closed', () => this.workspace.dispose());
    this.page.on('render-process-gone', (_event, { reason }) => {
      if (reason !== 'clean-exit') void this.#offerReload(reason);
    });
  }

  open(path: string): void {
    try {
      this.workspace.open({ path });
    } catch (error) {
      dialog.showErrorBox('Withy cannot open this file', messageOf(error));
    }
  }

  raise(): void {
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  announce(message: EventMessage): void {
    if (message.event === 'state') nativeTheme.themeSource = message.payload.settings.theme;
    this.#send(encode(message));
  }

  /** Only the main frame of our own page is listened to. */
  async receive({ senderFrame }: IpcMainEvent, bytes: unknown): Promise<void> {
    if (senderFrame?.parent !== null || !senderFrame.url.startsWith(PAGE)) return;
    let request: unknown;
    try {
      request = decode(bytes as Uint8Array);
    } catch {
      return;
    }
    const reply = await answer(this.workspace, request);
    if (reply) this.#send(replyBytes(reply));
  }

  #send(bytes: Uint8Array): void {
    if (!this.window.isDestroyed() && !this.page.isCrashed()) this.page.send(CHANNEL, bytes);
  }

  /** It asks first, because what ended the page may do so again. */
  async #offerReload(reason: string): Promise<void> {
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'error',
      message: reason === 'oom' ? 'The window ran out of memory.' : `The window has stopped (${reason}).`,
      detail: 'Every change that was applied is saved, and a running analysis goes on.',
      buttons: ['Show the project again', 'Close the project'],
      cancelId: 0,
    });
    if (this.window.isDestroyed()) return;
    if (response === 1) this.workspace.close();
    this.page.reload();
  }
}

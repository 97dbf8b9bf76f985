/** All that the page can reach of Electron. It is built as CommonJS, which a sandboxed preload script must be. */
import { contextBridge, ipcRenderer } from 'electron';
import type { ToWindow, Transport } from '../../src-shared/protocol.ts';
import { CHANNEL } from './channel.ts';

const transport: Transport = {
  send: (request) => ipcRenderer.send(CHANNEL, request),
  // The event stays on this side, because it would hand the page all of `ipcRenderer`.
  listen: (receive) => void ipcRenderer.on(CHANNEL, (_event, message: ToWindow) => receive(message)),
};

contextBridge.exposeInMainWorld('withy', transport);

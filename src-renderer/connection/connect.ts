/** Joins the window to the back end: over IPC on the desktop, over a WebSocket in a browser. */
import type { StateUpdate, ToWindow, Transport } from '../../src-shared/protocol.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { receiveState, useApp } from '../state/app.ts';
import { reportFailure } from '../state/notices.ts';
import { resetView } from '../state/view.ts';
import { client } from './client.ts';

declare global {
  interface Window {
    withy?: Transport;
  }
}

function openSocket(onClose: () => void): Promise<Transport> {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const socket = new WebSocket(`ws://${location.host}/socket?token=${encodeURIComponent(token)}`);
  socket.binaryType = 'arraybuffer';
  return new Promise((resolve, reject) => {
    socket.onerror = reject;
    socket.onclose = onClose;
    socket.onopen = () =>
      resolve({
        send: (request) => socket.send(encode(request) as Uint8Array<ArrayBuffer>),
        listen: (receive) => {
          socket.onmessage = ({ data }) => receive(decode(new Uint8Array(data as ArrayBuffer)) as ToWindow);
        },
      });
  });
}

function lose(): void {
  client.detach();
  useApp.setState(({ connection }) => ({ connection: connection === 'quit' ? 'quit' : 'lost' }));
}

/** Another project is looked at afresh, whoever has opened it. */
export function follow(state: StateUpdate): void {
  const before = useApp.getState().project?.opening;
  if (!receiveState(state)) client.call('state').then(follow, reportFailure);
  else if (state.project?.opening !== before) resetView();
}

export async function connect(): Promise<void> {
  useApp.setState({ connection: 'opening' });
  try {
    client.attach(window.withy ?? (await openSocket(lose)));
    follow(await client.call('state'));
    useApp.setState({ connection: 'open' });
  } catch {
    lose();
  }
}

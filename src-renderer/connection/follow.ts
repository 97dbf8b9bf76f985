import type { StateUpdate } from '../../src-shared/protocol.ts';
import { receiveState, useApp } from '../state/app.ts';
import { reportFailure } from '../state/notices.ts';
import { resetView } from '../state/view.ts';
import { client } from './client.ts';

/** Takes the back end's state. Another project is looked at afresh, whoever has opened it. */
export function follow(state: StateUpdate): void {
  const before = useApp.getState().project?.opening;
  if (!receiveState(state)) client.call('state').then(follow, reportFailure);
  else if (state.project?.opening !== before) resetView();
}

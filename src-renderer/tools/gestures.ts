/** Hands what the pointer does in a view to the tool, and offers a menu for what it is on. */
import { isEmpty } from '../../src-shared/modelling/part.ts';
import { showActions } from '../shell/contextMenu.tsx';
import type { Gestures } from '../view3d/props.ts';
import { desk, enter, selectedPart, send, useTool } from './desk.ts';

export function gesturesOf(onPick: (owner: string | null) => void): Gestures {
  return {
    press: (pointer) => send((state) => state.press?.(pointer)),
    move: (pointer) => send((state) => state.move?.(pointer)),
    release(pointer) {
      const { tool, sketch, release } = useTool.getState().state;
      send(() => release?.(pointer));
      if (
        tool !== 'select' ||
        !release ||
        !sketch.hovered ||
        pointer.mode !== 'replace' ||
        sketch.hovered.nodes.length > 0
      )
        return;
      // A click beside the model may be on a lath, or on a member where it is drawn deformed.
      onPick(sketch.hovered.members[0] ?? pointer.owner());
    },
    leave: () =>
      send((state) => (state.sketch.hovered && state.press ? { ...state, sketch: {} } : undefined)),
    cancel: () => send((state) => state.release && state.escape()),
    menu({ sight, at }, event) {
      const { state } = useTool.getState();
      if (state.tool !== 'select') return enter(state.escape());
      const [under, selected] = [desk.targets.under(sight, at), selectedPart()];
      if (
        !isEmpty(under) &&
        !selected.nodes.includes(under.nodes[0]) &&
        !selected.members.includes(under.members[0])
      )
        desk.select(under, 'replace');
      const { nodes, members } = selectedPart();
      if (nodes.length + members.length === 0)
        return showActions(
          event,
          ['drawMember', 'generate', 'pastePart'],
          ['selectAll', 'selectBy', 'showAll'],
          ['fit'],
        );
      showActions(
        event,
        nodes.length > 0 ? ['supportPinned', 'supportFixed', 'supportRoller'] : [],
        members.length > 0 ? ['addLoad', 'hingeBoth', 'divide'] : ['addLoad'],
        ['move', 'copyTo', 'rotate', 'mirror'],
        ['hide', 'isolate', 'group'],
        ['copyPart', 'delete'],
      );
    },
  };
}

/** Menus at the pointer, made from the action table. */
import { Menu, MenuDivider, showContextMenu } from '@blueprintjs/core';
import type { ReactElement } from 'react';
import type { ActionId } from '../../src-shared/actions.ts';
import { ActionItem } from './ActionButton.tsx';

/** A mouse event, of React, the DOM or Konva's `evt`. */
interface Pointing {
  clientX: number;
  clientY: number;
  target?: unknown;
  preventDefault(): void;
}

export function popUp(event: Pointing, content: ReactElement): void {
  event.preventDefault();
  const { clientX, clientY, target } = event;
  // A button that is pressed by a key has no pointer.
  const box =
    clientX === 0 && clientY === 0 && target instanceof Element ? target.getBoundingClientRect() : undefined;
  showContextMenu({ content, targetOffset: { left: box?.left ?? clientX, top: box?.bottom ?? clientY } });
}

/** Shows these actions at the pointer, with a line between groups. Those that cannot be done now are grey. */
export function showActions(event: Pointing, ...groups: readonly (readonly ActionId[])[]): void {
  const items = groups
    .filter((ids) => ids.length > 0)
    .flatMap((ids, group) => [
      group > 0 && <MenuDivider key={group} />,
      ...ids.map((id) => <ActionItem key={id} id={id} />),
    ]);
  popUp(event, <Menu size="small">{items}</Menu>);
}

/** The menus of the action table, for a browser. The desktop has them natively. */
import { Button, Menu, MenuDivider, PopoverNext } from '@blueprintjs/core';
import { Fragment, useState, type ReactNode } from 'react';
import { ACTIONS, MENUS, type ActionId } from '../../src-shared/actions.ts';
import { ActionItem } from './ActionButton.tsx';

function Items({ menu }: { menu: string }): ReactNode {
  const ids = (Object.keys(ACTIONS) as ActionId[]).filter((id) => ACTIONS[id].menu === menu);
  return (
    <Menu size="small">
      {ids.map((id, i) => (
        <Fragment key={id}>
          {i > 0 && ACTIONS[id].group !== ACTIONS[ids[i - 1]].group && <MenuDivider />}
          <ActionItem id={id} />
        </Fragment>
      ))}
    </Menu>
  );
}

export function MenuBar(): ReactNode {
  const [open, setOpen] = useState<string | null>(null);
  return (
    <nav className="menu-bar" aria-label="Menus">
      {MENUS.map((menu) => (
        <PopoverNext
          key={menu}
          content={<Items menu={menu} />}
          placement="bottom-start"
          arrow={false}
          animation="minimal"
          transitionDuration={0}
          shouldReturnFocusOnClose={false}
          isOpen={open === menu}
          onInteraction={(opens) => setOpen((now) => (opens ? menu : now === menu ? null : now))}
        >
          <Button variant="minimal" size="small" text={menu} onPointerEnter={() => open && setOpen(menu)} />
        </PopoverNext>
      ))}
    </nav>
  );
}

/** The desktop's menu, made from the action table. */
import type { MenuItemConstructorOptions as Item, WebContents } from 'electron';
import { ACTIONS, MENUS, type Action } from '../../src-shared/actions.ts';

const SEPARATOR: Item = { type: 'separator' };
const CLIPBOARD: Item[] = [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }];

export interface MenuTarget {
  perform(action: string): void;
  /** The page, for undoing what was typed in a field. */
  text: Pick<WebContents, 'undo' | 'redo'>;
}

/**
 * The window handles every shortcut itself, so the menu only shows them. macOS cannot show one without
 * listening for it, and passes on the keys that the page left alone: that is undo and redo in a text field.
 */
function itemOf(id: string, { label, shortcut, inView }: Action, target: MenuTarget, mac: boolean): Item {
  return {
    id,
    label,
    // There, a letter or ⌘C in the menu would be lost to every field.
    accelerator: mac && inView ? undefined : shortcut,
    registerAccelerator: false,
    click: (_item, _window, { triggeredByAccelerator, metaKey }) => {
      // Electron takes any choice without the mouse for a shortcut, also one by the arrow keys and Enter.
      if (!(mac && triggeredByAccelerator && metaKey)) target.perform(id);
      else if (id === 'undo' || id === 'redo') target.text[id]();
    },
  };
}

export function menuTemplate(platform: NodeJS.Platform, target: MenuTarget): Item[] {
  const mac = platform === 'darwin';
  // On macOS, Quit belongs to the application's own menu.
  const actions = Object.entries<Action>(ACTIONS).filter(([id]) => !(mac && id === 'quit'));
  const menus = MENUS.flatMap((menu): Item[] => {
    const own = actions
      .filter(([, action]) => action.menu === menu)
      .sort(([, a], [, b]) => a.group - b.group);
    const groups = [...Map.groupBy(own, ([, action]) => action.group).values()].map((group) =>
      group.map(([id, action]) => itemOf(id, action, target, mac)),
    );
    if (menu === 'Edit') groups.splice(1, 0, CLIPBOARD);
    const submenu = groups.flatMap((items, i) => (i > 0 ? [SEPARATOR, ...items] : items));
    return submenu.length > 0 ? [{ label: menu, submenu }] : [];
  });
  if (!mac) return menus;
  const help = menus.filter(({ label }) => label === 'Help');
  return [
    { role: 'appMenu' },
    ...menus.filter((menu) => !help.includes(menu)),
    { role: 'windowMenu' },
    ...help.map((menu): Item => ({ ...menu, role: 'help' })),
  ];
}

/** Everything the user can ask for by name. The desktop's menu, the window's menus and the shortcuts all come from here. */
export const MENUS = ['File', 'Edit', 'View', 'Analysis', 'Help'] as const;

export interface Action {
  label: string;
  menu: (typeof MENUS)[number];
  /** A separator stands between groups. */
  group: number;
  /** In Electron's accelerator syntax. */
  shortcut?: string;
}

export const ACTIONS = {
  new: { label: 'New project', menu: 'File', group: 0, shortcut: 'CmdOrCtrl+N' },
  open: { label: 'Open…', menu: 'File', group: 0, shortcut: 'CmdOrCtrl+O' },
  saveAs: { label: 'Save as…', menu: 'File', group: 1, shortcut: 'CmdOrCtrl+Shift+S' },
  exportReport: { label: 'Export report…', menu: 'File', group: 2, shortcut: 'CmdOrCtrl+E' },
  close: { label: 'Close project', menu: 'File', group: 3 },
  quit: { label: 'Quit', menu: 'File', group: 3, shortcut: 'CmdOrCtrl+Q' },
  undo: { label: 'Undo', menu: 'Edit', group: 0, shortcut: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', menu: 'Edit', group: 0, shortcut: 'CmdOrCtrl+Shift+Z' },
} satisfies Record<string, Action>;

export type ActionId = keyof typeof ACTIONS;

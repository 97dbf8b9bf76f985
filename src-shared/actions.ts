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
  exportModel: { label: 'Export model as JSON…', menu: 'File', group: 2 },
  close: { label: 'Close project', menu: 'File', group: 3 },
  quit: { label: 'Quit', menu: 'File', group: 3, shortcut: 'CmdOrCtrl+Q' },
  undo: { label: 'Undo', menu: 'Edit', group: 0, shortcut: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', menu: 'Edit', group: 0, shortcut: 'CmdOrCtrl+Shift+Z' },
  history: { label: 'History', menu: 'Edit', group: 0, shortcut: 'Alt+H' },
  duplicate: { label: 'Duplicate', menu: 'Edit', group: 1, shortcut: 'CmdOrCtrl+D' },
  delete: { label: 'Delete', menu: 'Edit', group: 1 },
  tables: { label: 'Input tables', menu: 'Edit', group: 2, shortcut: 'Alt+T' },
  materialLibrary: { label: 'Material from the library…', menu: 'Edit', group: 2 },
  sectionLibrary: { label: 'Section from the library…', menu: 'Edit', group: 2 },
  showSpace: { label: '3D view', menu: 'View', group: 0, shortcut: 'Alt+1' },
  showMat: { label: 'Flat mat', menu: 'View', group: 0, shortcut: 'Alt+2' },
  showBoth: { label: '3D view and flat mat', menu: 'View', group: 0, shortcut: 'Alt+3' },
  fit: { label: 'Zoom to fit', menu: 'View', group: 1, shortcut: 'Alt+0' },
  lookIsometric: { label: 'Isometric', menu: 'View', group: 1 },
  lookTop: { label: 'Top', menu: 'View', group: 1 },
  lookFront: { label: 'Front', menu: 'View', group: 1 },
  lookSide: { label: 'Side', menu: 'View', group: 1 },
  surfaces: { label: 'Reference surface', menu: 'View', group: 2 },
  sections: { label: 'Real sections', menu: 'View', group: 2 },
  animate: { label: 'Animate modes', menu: 'View', group: 2 },
  themeLight: { label: 'Light theme', menu: 'View', group: 3 },
  themeDark: { label: 'Dark theme', menu: 'View', group: 3 },
  themeSystem: { label: 'Theme of the system', menu: 'View', group: 3 },
  unitsMetric: { label: 'Metric units: kN, m, MPa', menu: 'View', group: 4 },
  unitsSi: { label: 'SI units: N, m, Pa', menu: 'View', group: 4 },
  unitsUs: { label: 'US customary units: kip, ft, ksi', menu: 'View', group: 4 },
  formFind: { label: 'Form-find', menu: 'Analysis', group: 0, shortcut: 'CmdOrCtrl+Enter' },
  live: { label: 'Live', menu: 'Analysis', group: 0 },
  loadShell: { label: 'Load the shell…', menu: 'Analysis', group: 0 },
  run: { label: 'Run', menu: 'Analysis', group: 1, shortcut: 'F5' },
  runAll: { label: 'Run all', menu: 'Analysis', group: 1, shortcut: 'Shift+F5' },
  autoSolve: { label: 'Solve after each edit', menu: 'Analysis', group: 1 },
  cancel: { label: 'Cancel the run', menu: 'Analysis', group: 1, shortcut: 'CmdOrCtrl+.' },
  palette: { label: 'Find a command…', menu: 'Help', group: 0, shortcut: 'CmdOrCtrl+K' },
  about: { label: 'About Withy', menu: 'Help', group: 0 },
} satisfies Record<string, Action>;

export type ActionId = keyof typeof ACTIONS;

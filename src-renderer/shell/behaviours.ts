/** What each action of the table does, and when it can be done. */
import { ACTIONS, type ActionId } from '../../src-shared/actions.ts';
import type { Settings } from '../../src-shared/protocol.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { client, ConnectionLost } from '../connection/client.ts';
import { chooseImport } from '../exchange/importing.ts';
import { toggleLive } from '../gridshell/live.ts';
import { canAutoSolve, toggleAutoSolve } from '../results/autoSolve.ts';
import { showTables } from '../sheets/commands.ts';
import { useApp, type App } from '../state/app.ts';
import type { Behaviour } from '../state/behaviour.ts';
import { discardDraft, inTurn, useDraft } from '../state/edits.ts';
import { duplicateItem } from '../state/items.ts';
import { attempt } from '../state/notices.ts';
import { formFind, run, settleEdits } from '../state/runs.ts';
import { analysisIn, cameras, selectedIn, useView, type Item, type View } from '../state/view.ts';
import { TIMBER } from '../timber/behaviours.ts';
import { deleteSelection, DRAWING } from '../tools/commands.ts';
import type { StandardView } from '../view3d/props.ts';
import { closeProject, exportFile, openProject, saveProjectAs, startProject } from './files.ts';
import { dialog, toggle } from './viewBehaviours.ts';

const always = (): boolean => true;
const hasShell = ({ model }: App): boolean => model.gridShells.length > 0;
const hasAnalysis = ({ model }: App): boolean => model.analyses.length > 0;

const onItem = (task: (item: Item) => Promise<void>): Behaviour => ({
  perform: (_, { selection }) => task(selection[0]),
  enabled: ({ model }, view) => view.selection.length === 1 && selectedIn(model, view) !== null,
});

const layout = (wanted: View['layout']): Behaviour => ({
  perform: () => useView.setState({ layout: wanted, flat: false }),
  enabled: (app) => (wanted === 'space' ? app.project !== null : hasShell(app)),
  checked: (_, view) => view.layout === wanted && !view.flat,
});

const look = (from: StandardView): Behaviour => ({ perform: () => cameras.space.current?.look(from) });

const theme = (wanted: Settings['theme']): Behaviour => ({
  perform: () => client.call('changeSettings', { theme: wanted }),
  enabled: always,
  checked: ({ settings }) => settings.theme === wanted,
});

/** What is being typed is read in the units that it was typed under. */
const units = (wanted: Settings['units']): Behaviour => ({
  perform: () => inTurn(() => client.call('changeSettings', { units: wanted })),
  enabled: always,
  checked: ({ settings }) => settings.units === wanted,
});

/** Undo first takes back what the form holds and the project does not. */
function undo(): Promise<void> {
  return inTurn(() => (useDraft.getState().draft ? discardDraft() : client.call('undo')));
}

function redo(): Promise<void> {
  discardDraft();
  return inTurn(() => client.call('redo'));
}

async function runAnalyses(all: boolean): Promise<void> {
  await settleEdits();
  const { model } = useApp.getState();
  const shown = (analysisIn(model, useView.getState()) ?? model.analyses[0]).id;
  await run(all ? model.analyses.map(({ id }) => id) : [shown], shown);
}

async function quit(): Promise<void> {
  try {
    await inTurn(() => client.call('quit'));
  } catch (error) {
    // The back end may be gone before its answer is out.
    if (!(error instanceof ConnectionLost)) throw error;
  }
  useApp.setState({ connection: 'quit' });
}

const BEHAVIOURS: Record<ActionId, Behaviour> = {
  new: { perform: () => startProject({}), enabled: always },
  open: { perform: () => openProject(), enabled: always },
  saveAs: { perform: saveProjectAs },
  importFile: { perform: chooseImport, enabled: always },
  exportAs: dialog('export'),
  exportReport: dialog('report'),
  exportModel: { perform: () => exportFile('Export model', ['json']) },
  close: { perform: closeProject },
  quit: { perform: quit, enabled: always },
  undo: { perform: undo, enabled: ({ project }) => Boolean(project?.undo) },
  redo: { perform: redo, enabled: ({ project }) => Boolean(project?.redo) },
  history: toggle('history'),
  tables: { perform: () => showTables() },
  duplicate: onItem(duplicateItem),
  delete: { perform: deleteSelection, enabled: (_, { selection }) => selection.length > 0 },
  ...DRAWING,
  ...TIMBER,
  materialLibrary: dialog('materials'),
  sectionLibrary: dialog('sections'),
  showSpace: layout('space'),
  showMat: layout('mat'),
  showBoth: layout('both'),
  fit: { perform: () => Object.values(cameras).forEach((camera) => camera.current?.fit()) },
  lookIsometric: look('isometric'),
  lookTop: look('top'),
  lookFront: look('front'),
  lookSide: look('side'),
  surfaces: toggle('surfaces'),
  sections: toggle('sections'),
  animate: toggle('animate'),
  themeLight: theme('light'),
  themeDark: theme('dark'),
  themeSystem: theme('system'),
  unitsMetric: units('metric'),
  unitsSi: units('si'),
  unitsUs: units('us'),
  formFind: { perform: formFind, enabled: hasShell },
  live: { perform: toggleLive, enabled: hasShell, checked: (_, view) => view.live },
  loadShell: dialog('loadShell', hasShell),
  run: { perform: () => runAnalyses(false), enabled: hasAnalysis },
  runAll: { perform: () => runAnalyses(true), enabled: hasAnalysis },
  autoSolve: {
    perform: toggleAutoSolve,
    enabled: ({ model }) => canAutoSolve(model),
    checked: (_, view) => view.autoSolve,
  },
  cancel: { perform: () => client.call('cancel'), enabled: ({ running }) => running.length > 0 },
  palette: dialog('palette', always),
  about: dialog('about', always),
};

const isEnabled = (id: ActionId, app: App, view: View): boolean =>
  BEHAVIOURS[id].enabled?.(app, view) ?? app.project !== null;

export function perform(id: ActionId): void {
  const [app, view] = [useApp.getState(), useView.getState()];
  if (app.connection === 'open' && isEnabled(id, app, view)) attempt(() => BEHAVIOURS[id].perform(app, view));
}

export interface ActionState {
  label: string;
  enabled: boolean;
  checked: boolean | undefined;
}

export const useAction = (id: ActionId): ActionState => actionState(id, useApp(), useView());

export function actionState(id: ActionId, app: App, view: View): ActionState {
  const step = id === 'undo' || id === 'redo' ? app.project?.[id] : null;
  return {
    label: step ? `${ACTIONS[id].label} ${inSentence(step)}` : ACTIONS[id].label,
    enabled: isEnabled(id, app, view),
    checked: BEHAVIOURS[id].checked?.(app, view),
  };
}

/** Joins the tools to the window: to its model, its selection and its history. */
import { create } from 'zustand';
import { isWithin } from '../../src-shared/drawing/projection.ts';
import type { Model, ModelDocument } from '../../src-shared/model/model.ts';
import { isFlat, withPlane } from '../../src-shared/modelling/draw.ts';
import { isEmpty, type Part } from '../../src-shared/modelling/part.ts';
import { losses } from '../../src-shared/modelling/remove.ts';
import { useApp } from '../state/app.ts';
import { edit } from '../state/edits.ts';
import { attempt, notify, reportFailure } from '../state/notices.ts';
import { idsIn, indicesIn, selectIds, type Selection } from '../state/selection.ts';
import { cameras, useView } from '../state/view.ts';
import { onScreen } from '../view2d/layer.ts';
import { selectTool } from './selectTool.ts';
import { Targets } from './targets.ts';
import type { Desk, Operation, Options, State } from './tool.ts';

/** The selected nodes and members, with those of any selected group. */
export function partOf(model: Model, selection: Selection): Part {
  const groups = [...indicesIn(selection, 'groups')].flatMap((index) => model.groups[index] ?? []);
  const ids = (list: keyof Part): string[] => [
    ...new Set([...idsIn(model, selection, list), ...groups.flatMap((group) => group[list])]),
  ];
  return { nodes: ids('nodes'), members: ids('members') };
}

export const selectedPart = (): Part => partOf(useApp.getState().model, useView.getState().selection);

/** A plane frame is held everywhere, so a model that leaves its plane must stop being one. */
function withFittingPlane(before: ModelDocument, after: ModelDocument): ModelDocument {
  if (after.nodes === before.nodes) return after;
  if (after.plane) return isFlat(after) || !isFlat(before) ? after : withPlane(after, false);
  const isFirst =
    !before.members?.length && after.members?.length && !after.panels && !after.solids && !after.gridShells;
  const { flat, plane, planeFrame } = useView.getState();
  return isFirst && flat && plane.name === 'xz' && planeFrame && isFlat(after)
    ? withPlane(after, true)
    : after;
}

/** Brings new nodes into sight, and otherwise leaves the camera alone. */
function reveal(before: ModelDocument, after: ModelDocument): void {
  const sight = cameras.space.current?.sight();
  if (!sight || after.nodes === before.nodes) return;
  const old = new Set(before.nodes);
  if (after.nodes?.some((node) => !old.has(node) && !isWithin(onScreen(sight, node.at), sight.size)))
    requestAnimationFrame(() => cameras.space.current?.fit());
}

/** Makes one undo step of an operation, and tells of whatever went with it. Resolves to whether anything changed. */
export async function change(label: string, operation: Operation): Promise<boolean> {
  let done: { before: ModelDocument; after: ModelDocument; part?: Part } | undefined;
  await edit(label, (before) => {
    const outcome = operation(before);
    const { document, part } = 'format' in outcome ? { document: outcome, part: undefined } : outcome;
    done = { before, after: withFittingPlane(before, document), part };
    return done.after;
  });
  if (!done || done.after === done.before) return false;
  const { before, after, part } = done;
  if (part) selectIds(part);
  reveal(before, after);
  const lost = losses(before, after);
  const notes = [
    lost.length > 0 && `Removed ${new Intl.ListFormat('en-GB').format(lost)}.`,
    before.plane &&
      !after.plane &&
      after.nodes !== before.nodes &&
      'The model has left its plane, and is now a space frame. Check its supports.',
  ].filter(Boolean);
  if (notes.length > 0) notify({ intent: 'success', text: notes.join(' ') });
  return true;
}

let targets = (): Targets => new Targets({ nodes: [], members: [] }, () => true);

/** The view says what can be pointed at. It is worked out when it is first needed. */
export function offerTargets(offered: () => Targets): void {
  targets = offered;
}

export const desk: Desk = {
  get targets() {
    return targets();
  },
  get selected() {
    return selectedPart();
  },
  get options() {
    return useView.getState().options;
  },
  get plane() {
    return useView.getState().plane;
  },
  set plane(plane) {
    useView.setState({ plane });
  },
  select: selectIds,
  commit(label, operation) {
    cameras.space.current?.hold();
    attempt(() => change(label, operation));
  },
};

export const setOptions = (changed: Partial<Options>): void =>
  useView.setState(({ options }) => ({ options: { ...options, ...changed } }));

export const useTool = create<{ state: State }>(() => ({ state: selectTool(desk) }));

export function enter(next: State | null): void {
  const state = next ?? selectTool(desk);
  useTool.setState({ state });
  if (state.tool !== useView.getState().tool) useView.setState({ tool: state.tool });
}

/** Sends an event to the tool. One that the tool refuses leaves it as it was. */
export function send(event: (state: State) => State | null | undefined): void {
  try {
    const next = event(useTool.getState().state);
    if (next !== undefined) enter(next);
  } catch (error) {
    reportFailure(error);
  }
}

/** Starts a tool, and hands it the keyboard. */
export function start(state: State | null): void {
  enter(state);
  if (useView.getState().layout === 'mat') useView.setState({ layout: 'space' });
  document.querySelector<HTMLElement>('.model-view')?.focus();
}

/** These hold on to the selection as it was, which an undo may take away. */
const HOLDING = ['move', 'copy', 'array', 'rotate', 'mirror'];

useApp.subscribe((app, before) => {
  const { tool, sketch } = useTool.getState().state;
  const holds = HOLDING.includes(tool) || (tool === 'select' && sketch.ghost);
  if (app.opened !== before.opened || (app.model !== before.model && holds)) enter(null);
});

// A grid shell is no thing for an elevation.
useApp.subscribe(({ model }, before) => {
  if (model.gridShells.length > before.model.gridShells.length)
    useView.setState({ flat: false, sections: true });
});

// The id of something that has gone may be given out again, and what gets it must not start out hidden.
useApp.subscribe(({ model }, before) => {
  const { hidden } = useView.getState();
  if (model === before.model || isEmpty(hidden)) return;
  const [nodes, members] = (['nodes', 'members'] as const).map((list) => {
    const there = new Set(model[list].map(({ id }) => id));
    return hidden[list].filter((id) => there.has(id));
  });
  if (nodes.length + members.length < hidden.nodes.length + hidden.members.length)
    useView.setState({ hidden: { nodes, members } });
});

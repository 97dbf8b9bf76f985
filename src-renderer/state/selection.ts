/** The items that are selected. The views, the tree, the inspector and the tables share them. */
import type { ListName, Model } from '../../src-shared/model/model.ts';
import type { SelectionMode } from '../tools/tool.ts';
import { useApp } from './app.ts';
import { showAnalysis, useView, type Item } from './view.ts';

/** Each item once, in the order of choosing. It follows its items through edits, and drops those that go. */
export type Selection = readonly Item[];

/** Shift adds, Ctrl or ⌘ toggles, and both together remove. */
export function modeOf(keys: { shiftKey: boolean; ctrlKey: boolean; metaKey: boolean }): SelectionMode {
  if (keys.ctrlKey || keys.metaKey) return keys.shiftKey ? 'remove' : 'toggle';
  return keys.shiftKey ? 'add' : 'replace';
}

export const useSelection = (): Selection => useView((view) => view.selection);

const NO_INDICES: ReadonlySet<number> = new Set();
const indexed = new WeakMap<Selection, Map<ListName, Set<number>>>();

/** The selected places in one list. It is worked out once for each selection. */
export function indicesIn(selection: Selection, list: ListName): ReadonlySet<number> {
  let lists = indexed.get(selection);
  if (!lists) {
    indexed.set(selection, (lists = new Map()));
    for (const item of selection) lists.set(item.list, (lists.get(item.list) ?? new Set()).add(item.index));
  }
  return lists.get(list) ?? NO_INDICES;
}

export const isSelected = (selection: Selection, { list, index }: Item): boolean =>
  indicesIn(selection, list).has(index);

/** An item's id, or the node at which it acts. */
function keyOf(item: object | undefined): string | undefined {
  const { id, node } = (item ?? {}) as { id?: string; node?: string };
  return id ?? node;
}

/** The ids of the selected items of one list; for supports and masses, those of their nodes. */
export const idsIn = (model: Model, selection: Selection, list: ListName): string[] =>
  [...indicesIn(selection, list)].flatMap((index) => keyOf(model[list][index]) ?? []);

/** The items of a list that have these ids, or act at these nodes. */
export function itemsWith(model: Model, list: ListName, ids: Iterable<string>): Item[] {
  const wanted = new Set<string | undefined>(ids);
  return (model[list] as object[]).flatMap((item, index) =>
    wanted.has(keyOf(item)) ? [{ list, index }] : [],
  );
}

function combined(before: Selection, items: Selection, mode: SelectionMode): Selection {
  if (mode === 'replace') return items;
  const others = before.filter((item) => !isSelected(items, item));
  if (mode === 'remove') return others;
  return [...others, ...(mode === 'add' ? items : items.filter((item) => !isSelected(before, item)))];
}

/** The member or node that the results are read at: the one selected last. */
function marksOf(model: Model, last: Item | undefined): { picked: string | null; pickedNode: string | null } {
  const key = (last && keyOf(model[last.list][last.index])) ?? null;
  return {
    picked: last?.list === 'members' ? key : null,
    pickedNode: last?.list === 'nodes' || last?.list === 'supports' ? key : null,
  };
}

/** A picked lath stays marked when an analysis is selected, so that it can be followed from result to result. */
export function selectItems(items: Selection, mode: SelectionMode = 'replace'): void {
  const { model } = useApp.getState();
  const before = useView.getState().selection;
  const selection = combined(before, items, mode);
  const last = selection.at(-1);
  const marked = marksOf(model, before.at(-1));
  const keepsMark = last?.list === 'analyses' && (marked.picked ?? marked.pickedNode) === null;
  useView.setState({ selection, ...(!keepsMark && marksOf(model, last)) });
  if (last?.list === 'analyses') showAnalysis(model.analyses[last.index].id);
}

/** Selects one item. Null is the project itself. */
export const select = (item: Item | null): void => selectItems(item ? [item] : []);

/** Selects nodes and members by their ids. */
export function selectIds(
  { nodes = [], members = [] }: { nodes?: Iterable<string>; members?: Iterable<string> },
  mode?: SelectionMode,
): void {
  const { model } = useApp.getState();
  selectItems([...itemsWith(model, 'nodes', nodes), ...itemsWith(model, 'members', members)], mode);
}

/** Marks a lath, member or bar everywhere. A member is selected too. */
export function pick(picked: string | null): void {
  const members = itemsWith(useApp.getState().model, 'members', picked === null ? [] : [picked]);
  useView.setState({ picked, pickedNode: null, ...(members.length > 0 && { selection: members }) });
}

/** Marks a node or a joint of a grid shell everywhere. A node is selected too. */
export function pickNode(pickedNode: string): void {
  const nodes = itemsWith(useApp.getState().model, 'nodes', [pickedNode]);
  useView.setState({ picked: null, pickedNode, ...(nodes.length > 0 && { selection: nodes }) });
}

/** Where the selected items are after an edit. One that keeps its place in a list of the same length was renamed. */
function followed(selection: Selection, before: Model, after: Model): Selection {
  const places = new Map<ListName, Map<string | undefined, number>>();
  const items = selection.flatMap((item): Item[] => {
    const { list, index } = item;
    const key = keyOf(before[list][index]);
    if (index < after[list].length && keyOf(after[list][index]) === key) return [item];
    if (!places.has(list)) places.set(list, new Map(after[list].map((other, i) => [keyOf(other), i])));
    const place = places.get(list)?.get(key);
    if (place !== undefined) return [{ list, index: place }];
    return before[list].length === after[list].length ? [item] : [];
  });
  return items.length === selection.length && items.every((item, i) => item === selection[i])
    ? selection
    : items;
}

useApp.subscribe(({ model }, before) => {
  if (model === before.model) return;
  const view = useView.getState();
  const selection = followed(view.selection, before.model, model);
  const [was, is] = [marksOf(before.model, view.selection.at(-1)), marksOf(model, selection.at(-1))];
  const moved = was.picked !== is.picked || was.pickedNode !== is.pickedNode;
  if (moved || selection !== view.selection) useView.setState({ selection, ...(moved && is) });
});

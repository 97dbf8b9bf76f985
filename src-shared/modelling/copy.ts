/** Taking a part out of a document, and putting items into one: for copies, the clipboard and generators. */
import { isSame } from '../commands/apply.ts';
import type { Items } from '../generators/generator.ts';
import { isAreaLoad } from '../model/areaLoads.ts';
import type { Target } from '../model/fields.ts';
import { emptyDocument, type ListName, type ModelDocument } from '../model/model.ts';
import { keyOfNodes, withStock, type Make } from './draw.ts';
import { twinsOf } from './merge.ts';
import type { Motion } from './motion.ts';
import {
  listsOf,
  namer,
  nodesOf,
  SAME_PLACE,
  withEach,
  withMore,
  type Added,
  type Part,
  type Written,
  type WrittenLoad,
} from './part.ts';
import { namedIn, redirected, referredTo, targetOf, type Successors } from './references.ts';
import { withoutExactly } from './remove.ts';
import { withNodesCarried } from './transform.ts';

/** These are shared by what refers to them, and are never multiplied by a copy. */
const STOCK = ['materials', 'sections'] as const;
/** These belong to the project, and not to a part of it. */
const STAYING: ListName[] = ['gridShells', 'groups', 'combinations', 'analyses'];

const isPlaced = (load: WrittenLoad): boolean =>
  load.type !== 'selfWeight' && !('gridShell' in load) && !isAreaLoad(load);

/** A model of the part alone: with its supports, masses and loads, and the materials and sections that it uses. */
export function extracted(document: ModelDocument, part: Part): ModelDocument {
  const own = nodesOf(document, part);
  const nodes = new Set(document.nodes?.map(({ id }) => id).filter((id) => own.has(id)));
  const members = new Set(part.members);
  const lists = listsOf(document).filter(([list]) => !STAYING.includes(list));
  const structure: ModelDocument = { ...emptyDocument(), ...Object.fromEntries(lists) };
  const others = (target: Target, kept: Set<string>): string[] =>
    [...namedIn(structure, target).map(({ id }) => id), ...referredTo(structure, target)].filter(
      (id) => !kept.has(id),
    );
  const cut = withoutExactly(structure, {
    nodes: others('nodes', nodes),
    members: others('members', members),
  });
  // A surface that all members touch serves their copies too, and a second one would double its stiffness.
  const touching = withEach(cut, 'contacts', (contact) => (contact.members?.length ? contact : []));
  const loaded = withEach(touching, 'loadCases', ({ loads = [], ...rest }) =>
    loads.some(isPlaced) ? { ...rest, loads: loads.filter(isPlaced) } : [],
  );
  return STOCK.reduce((so, list) => {
    const used = referredTo(so, list);
    return withEach(so, list, (item) => (used.has(item.id) ? item : []));
  }, loaded);
}

/** Gives a material and a section to the items that need one and have none. */
export function furnished(given: ModelDocument, items: Items, make: Make): [ModelDocument, Items] {
  let [document, next] = [given, items];
  const needs = [
    ['members', 'material'],
    ['members', 'section'],
    ['panels', 'material'],
    ['solids', 'material'],
  ] as const;
  for (const [list, key] of needs) {
    if (!next[list]?.some((item) => !(key in item))) continue;
    const [stocked, id] = withStock(document, key, make[key]);
    document = stocked;
    next = { ...next, [list]: next[list].map((item) => (key in item ? item : { ...item, [key]: id })) };
  }
  return [document, next];
}

/** Adds to a load case, which is made if the document has none of that name. */
function withLoadsOf(
  document: ModelDocument,
  loadCase: Written<'loadCases'>,
  isWanted: (load: WrittenLoad, old: WrittenLoad[]) => boolean,
): ModelDocument {
  const old = document.loadCases?.find(({ id }) => id === loadCase.id);
  const loads = (loadCase.loads ?? []).filter((load) => isWanted(load, old?.loads ?? []));
  if (!old) return withMore(document, 'loadCases', [{ ...loadCase, loads }]);
  return withEach(document, 'loadCases', (item) =>
    item === old && loads.length > 0 ? { ...old, loads: [...(old.loads ?? []), ...loads] } : item,
  );
}

/** Where a load acts, if that is at nodes. */
function placeOf(load: WrittenLoad): string | undefined {
  if (load.type === 'floor') return keyOfNodes(load.nodes);
  return 'node' in load ? `${load.type} ${load.node}` : load.type === 'selfWeight' ? load.type : undefined;
}

/** The sets of nodes that an item joins: one for a member, and one for each element of a panel or solid. */
const jointsOf = (list: ListName, item: Record<string, unknown>): string[][] =>
  list === 'members' ? [item.nodes as string[]] : ((item.elements as string[][] | undefined) ?? []);

/** Tells whether an item would lie wholly on others of its list, once its nodes have become their twins. */
function doubling(
  given: ModelDocument,
  list: ListName,
  twins: ReadonlyMap<string, string[]>,
): (item: Record<string, unknown>) => boolean {
  const joined = new Set([...twins.values()].flat());
  const old = ((given[list] ?? []) as Record<string, unknown>[]).flatMap((item) => jointsOf(list, item));
  const there = new Set(old.filter(([first]) => joined.has(first)).map(keyOfNodes));
  const isThere = (nodes: string[]): boolean =>
    nodes.every((id) => twins.has(id)) && there.has(keyOfNodes(nodes.flatMap((id) => twins.get(id) ?? [])));
  return (item) => there.size > 0 && jointsOf(list, item).every(isThere);
}

/** The items under the ids that they get in `given`, without those that it has already; and what became of each id. */
function renamedFor(given: ModelDocument, items: Items): [Items, Successors] {
  const twins = twinsOf(given.nodes ?? [], items.nodes ?? [], SAME_PLACE);
  const successors: Partial<Record<Target, Map<string, string[]>>> = {};
  const namers = new Map<Target, (wanted: string) => string>();
  const lists = listsOf(items).map(([list, listed]) => {
    const target = targetOf(list);
    if (!target) return [list, listed];
    const name = namers.get(target) ?? namer(namedIn(given, target));
    namers.set(target, name);
    const names = (successors[target] ??= new Map<string, string[]>());
    const stock = STOCK.some((other) => other === list) ? namedIn(given, target) : [];
    const isDoubled = doubling(given, list, twins);
    /** What stands for an item that need not be added. */
    function standIns(id: string, item: Record<string, unknown>): string[] | undefined {
      if (list === 'nodes') return twins.get(id);
      const like = stock.find((old) => old.id.startsWith(id) && isSame({ ...old, id }, item));
      return like ? [like.id] : isDoubled(item) ? [] : undefined;
    }
    const kept = listed.flatMap((item) => {
      const id = item.id as string;
      if (list === 'loadCases' && given.loadCases?.some((old) => old.id === id)) return [item];
      const others = standIns(id, item);
      // The next number would make an IPE 201 of an IPE 200.
      const ids = others ?? [name(stock.some((old) => old.id === id) ? `${id} copy` : id)];
      names.set(id, ids);
      return others ? [] : [{ ...item, id: ids[0] }];
    });
    return [list, kept];
  });
  return [redirected(Object.fromEntries(lists) as Items, successors), successors];
}

/**
 * Adds items under free ids. A node that lands on another becomes that node, and a member or panel that lands on
 * another is left out with its loads. Nothing is doubled there: a node or floor that has a support, a mass or a
 * load of that case keeps its own.
 */
export function withItems(given: ModelDocument, items: Items): Added {
  const [{ loadCases = [], ...added }, successors] = renamedFor(given, items);
  let document = given;
  for (const [list, listed] of listsOf(added)) {
    const taken = new Set(
      listsOf(given)
        .find(([name]) => name === list)?.[1]
        .map(({ node }) => node),
    );
    document = withMore(
      document,
      list,
      listed.filter(({ node }) => node === undefined || !taken.has(node)) as never[],
    );
  }
  for (const loadCase of loadCases) {
    let places: Set<string | undefined> | undefined;
    document = withLoadsOf(
      document,
      loadCase,
      (load, old) =>
        placeOf(load) === undefined || !(places ??= new Set(old.map(placeOf))).has(placeOf(load)),
    );
  }
  const idsOf = (target: Target): string[] => [...(successors[target]?.values() ?? [])].flat();
  return { document, part: { nodes: idsOf('nodes'), members: idsOf('members') } };
}

/** The whole of a model, carried somewhere else. */
export const carriedWhole = (model: ModelDocument, motion: Motion, turnsActions = true): ModelDocument =>
  withNodesCarried(model, new Set(model.nodes?.map(({ id }) => id)), motion, turnsActions);

/** One copy of the part for each motion. */
export function withPartCopied(
  given: ModelDocument,
  part: Part,
  motions: readonly Motion[],
  turnsActions = true,
): Added {
  const original = extracted(given, part);
  return motions.reduce<Added>(
    (so, motion) => {
      const { document, part: copy } = withItems(so.document, carriedWhole(original, motion, turnsActions));
      return {
        document,
        part: { nodes: [...so.part.nodes, ...copy.nodes], members: [...so.part.members, ...copy.members] },
      };
    },
    { document: given, part: { nodes: [], members: [] } },
  );
}

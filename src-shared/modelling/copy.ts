/** Taking a part out of a document, and putting items into one: for copies, the clipboard and generators. */
import { isSame } from '../commands/apply.ts';
import type { Items } from '../generators/generator.ts';
import type { Target } from '../model/fields.ts';
import { emptyDocument, type ListName, type ModelDocument } from '../model/model.ts';
import { pairOf, withStock, type Make } from './draw.ts';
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

const isPlaced = (load: WrittenLoad): boolean => load.type !== 'selfWeight' && !('gridShell' in load);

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
  const loaded = withEach(cut, 'loadCases', ({ loads = [], ...rest }) =>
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
  if (load.type === 'floor') return JSON.stringify(load.nodes.toSorted());
  return 'node' in load ? `${load.type} ${load.node}` : load.type === 'selfWeight' ? load.type : undefined;
}

/**
 * Adds items under free ids. A node that lands on another becomes that node, and a member that lands on another is
 * left out with its loads. Nothing is doubled there: a node or floor that has a support, a mass or a load of that
 * case keeps its own.
 */
export function withItems(given: ModelDocument, items: Items): Added {
  const twins = twinsOf(given.nodes ?? [], items.nodes ?? [], SAME_PLACE);
  const joined = new Set([...twins.values()].flat());
  const there = new Set(
    given.members?.filter(({ nodes }) => joined.has(nodes[0])).map(({ nodes }) => pairOf(nodes)),
  );
  const isDoubled = ({ nodes }: Written<'members'>): boolean =>
    nodes.every((id) => twins.has(id)) && there.has(pairOf(nodes.flatMap((id) => twins.get(id) ?? [])));

  const successors: Partial<Record<Target, Map<string, string[]>>> = {};
  const namers = new Map<Target, (wanted: string) => string>();
  const renamed = listsOf(items).map(([list, listed]) => {
    const target = targetOf(list);
    if (!target) return [list, listed];
    const name = namers.get(target) ?? namer(namedIn(given, target));
    namers.set(target, name);
    const names = (successors[target] ??= new Map());
    const kept = listed.flatMap((item) => {
      const id = item.id as string;
      if (list === 'nodes' && twins.has(id)) names.set(id, twins.get(id));
      else if (list === 'members' && isDoubled(item as Written<'members'>)) names.set(id, []);
      else if (list === 'loadCases' && given.loadCases?.some((old) => old.id === id)) return [item];
      else {
        const stock = STOCK.some((other) => other === list) ? namedIn(given, target) : [];
        const like = stock.find((old) => old.id.startsWith(id) && isSame({ ...old, id }, item));
        // The next number would make an IPE 201 of an IPE 200.
        names.set(id, [like?.id ?? name(stock.some((old) => old.id === id) ? `${id} copy` : id)]);
        if (!like) return [{ ...item, id: names.get(id)[0] }];
      }
      return [];
    });
    return [list, kept];
  });
  const { loadCases = [], ...added } = redirected(
    Object.fromEntries(renamed) as Items,
    successors as Successors,
  );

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

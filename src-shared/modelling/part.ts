/** What the modelling operations share. Each is a pure function of a document, and keeps what it leaves alone. */
import type { Vector } from '../geometry/vector.ts';
import { LIST_NAMES, type ListName, type ModelDocument } from '../model/model.ts';

/** An item as it stands in a document, where its defaults may be left out. */
export type Written<List extends ListName> = NonNullable<ModelDocument[List]>[number];
export type WrittenLoad = NonNullable<Written<'loadCases'>['loads']>[number];
export type MemberLoad = Extract<WrittenLoad, { member: string } | { type: 'shrinkage' }> & {
  member: string;
};

export const isOnMember = (load: WrittenLoad): load is MemberLoad =>
  'member' in load && load.member !== undefined;
export type Triple = [number, number, number];

/** A piece of the structure, by ids. */
export interface Part {
  nodes: readonly string[];
  members: readonly string[];
}

/** A changed document, and the piece of it that is new. */
export interface Added {
  document: ModelDocument;
  part: Part;
}

export const NO_PART: Part = { nodes: [], members: [] };

export const isEmpty = ({ nodes, members }: Part): boolean => nodes.length + members.length === 0;

/** Points that lie closer than this, in metres, are one point. */
export const SAME_PLACE = 1e-6;

/** Without the round-off of turning and dividing, so that 3 is not written as 2.9999999999999996. */
export const tidyPoint = (point: Vector): Triple => point.map((x) => Number(x.toFixed(10)) || 0) as Triple;

export function tidyVector(vector: Vector): Triple {
  const noise = 1e-13 * Math.hypot(...vector);
  return vector.map((x) => (Math.abs(x) <= noise ? 0 : Number(x.toPrecision(14)))) as Triple;
}

export const positionsOf = ({ nodes = [] }: Pick<ModelDocument, 'nodes'>): Map<string, Vector> =>
  new Map(nodes.map(({ id, at }) => [id, at]));

/** The part's own nodes, and the ends of its members. */
export function nodesOf({ members = [] }: Pick<ModelDocument, 'members'>, part: Part): Set<string> {
  const chosen = new Set(part.members);
  return new Set([...part.nodes, ...members.flatMap(({ id, nodes }) => (chosen.has(id) ? nodes : []))]);
}

/** The lists of any kind of item, for what treats them all alike. */
export const listsOf = (document: Pick<ModelDocument, ListName>): [ListName, Record<string, unknown>[]][] =>
  LIST_NAMES.flatMap((list) => (document[list] ? [[list, document[list]]] : []));

/** Leaves out the keys that are undefined, which a file cannot hold. */
export const defined = <Item extends object>(item: Item): Item =>
  Object.fromEntries(Object.entries(item).filter(([, value]) => value !== undefined)) as Item;

/** `items` with each replaced by any number of others. It is `items` itself if none has changed. */
function replaced<Item>(items: Item[], change: (item: Item) => Item | Item[]): Item[] {
  const next = items.flatMap(change);
  return next.length === items.length && next.every((item, i) => item === items[i]) ? items : next;
}

export function withEach<List extends ListName>(
  document: ModelDocument,
  list: List,
  change: (item: Written<List>) => Written<List> | Written<List>[],
): ModelDocument {
  const items = document[list] as Written<List>[] | undefined;
  const next = items && replaced(items, change);
  return next === items ? document : { ...document, [list]: next };
}

export const withEachLoad = (
  document: ModelDocument,
  change: (load: WrittenLoad, loadCase: string) => WrittenLoad | WrittenLoad[],
): ModelDocument =>
  withEach(document, 'loadCases', (loadCase) => {
    const loads = loadCase.loads && replaced(loadCase.loads, (load) => change(load, loadCase.id));
    return loads === loadCase.loads ? loadCase : { ...loadCase, loads };
  });

export const withMore = <List extends ListName>(
  document: ModelDocument,
  list: List,
  items: readonly Written<List>[],
): ModelDocument =>
  items.length === 0 ? document : { ...document, [list]: [...(document[list] ?? []), ...items] };

/** Hands out free ids: the one that is wanted, or else the same with the next number that is free. */
export function namer(items: readonly { id: string }[] = []): (wanted: string) => string {
  const taken = new Set(items.map(({ id }) => id));
  const next = new Map<string, number>();
  return (wanted) => {
    const [, start, digits] = /^(.*?)(\d{0,9})$/s.exec(wanted) as RegExpExecArray;
    const stem = digits ? start : `${start} `;
    let name = wanted;
    for (let n = Math.max(next.get(stem) ?? 0, Number(digits || 1) + 1); taken.has(name); n++) {
      name = `${stem}${n}`;
      next.set(stem, n + 1);
    }
    taken.add(name);
    return name;
  };
}

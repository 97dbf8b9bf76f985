/** Finds the nodes and members that a message names, so that any analysis's warnings lead to their place. */
export interface Places {
  nodes: string[];
  members: string[];
}

export interface KnownIds {
  nodes: ReadonlySet<string>;
  /** Members, laths and their bars. */
  members: ReadonlySet<string>;
  /** Of load cases, combinations and analyses, which messages also quote. */
  others: ReadonlySet<string>;
}

/** A quoted id, after the word before it, or after the commas and "and" that continue a list. */
const QUOTED = /(\p{L}+)?(,?\s*)"([^"]+)"/gu;

function kindAfter(word: string): keyof Places | undefined {
  if (/^(nodes?|joints?)$/i.test(word)) return 'nodes';
  return /^(members?|bars?|laths?|cables?|struts?)$/i.test(word) ? 'members' : undefined;
}

/** Messages put ids in double quotes. An id without a noun before it counts only where it can mean one thing. */
export function placesIn(message: string, known: KnownIds): Places {
  const places = { nodes: new Set<string>(), members: new Set<string>() };
  let listed: keyof Places | undefined;
  let end = -1;
  for (const { 0: whole, 1: word = '', 3: id, index } of message.matchAll(QUOTED)) {
    const continues = index - end <= 1 && /^(and|or|)$/.test(word);
    listed = kindAfter(word) ?? (continues ? listed : undefined);
    end = index + whole.length;
    const kinds = (['nodes', 'members'] as const).filter((kind) => known[kind].has(id));
    const kind = listed ?? (kinds.length === 1 && !known.others.has(id) ? kinds[0] : undefined);
    if (kind && known[kind].has(id)) places[kind].add(id);
  }
  return { nodes: [...places.nodes], members: [...places.members] };
}

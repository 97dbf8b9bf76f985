/** Joins several model documents into one. An item of one may refer to an item of another. */
import { TARGETS } from '../../src-shared/model/links.ts';
import { LIST_NAMES, type ListName, type ModelDocument } from '../../src-shared/model/model.ts';
import { Refusal } from '../errors.ts';

export interface Part {
  name: string;
  document: ModelDocument;
}

const MOST_CLASHES = 10;

function clashingIds(parts: readonly Part[]): string[] {
  return Object.values(TARGETS).flatMap(({ noun, lists }) => {
    const owners = new Map<string, number>();
    return parts.flatMap(({ name, document }, index) =>
      lists
        .flatMap((list): { id: string }[] => document[list] ?? [])
        .flatMap(({ id }) => {
          const owner = owners.get(id) ?? index;
          owners.set(id, owner);
          return owner === index ? [] : `The ${noun} id "${id}" is in both ${parts[owner].name} and ${name}.`;
        }),
    );
  });
}

function clashingParameters(parts: readonly Part[]): string[] {
  const first = new Map<string, { name: string; value: number }>();
  return parts.flatMap(({ name, document }) =>
    Object.entries(document.parameters ?? {}).flatMap(([key, value]) => {
      const other = first.get(key) ?? { name, value };
      first.set(key, other);
      if (other.value === value) return [];
      return `The parameter "${key}" is ${other.value} in ${other.name} and ${value} in ${name}.`;
    }),
  );
}

/** `plane` holds every node, so it would change a structure that was drawn in space. */
function clashingPlanes(parts: readonly Part[]): string[] {
  const plane = parts.find(({ document }) => document.plane);
  const spatial = parts.find(
    ({ document }) => !document.plane && (document.analyses?.length || document.supports?.length),
  );
  if (!plane || !spatial) return [];
  return [
    `${plane.name} is a plane frame and ${spatial.name} is not. Give both the same "plane", or neither.`,
  ];
}

/** Lists and parameters are joined. Of anything else, such as the title, the first that is given counts. */
export function mergeDocuments(parts: readonly Part[]): unknown {
  const clashes = [...clashingPlanes(parts), ...clashingParameters(parts), ...clashingIds(parts)];
  if (clashes.length > 0) {
    const more = clashes.length > MOST_CLASHES ? [`… and ${clashes.length - MOST_CLASHES} more.`] : [];
    throw new Refusal(['The models clash:', ...clashes.slice(0, MOST_CLASHES), ...more].join('\n'));
  }
  const merged = new Map<string, unknown>();
  for (const [key, value] of parts.flatMap(({ document }) => Object.entries(document))) {
    const old = merged.get(key);
    if (old === undefined) merged.set(key, value);
    else if (LIST_NAMES.includes(key as ListName)) merged.set(key, (old as unknown[]).concat(value));
    else if (key === 'parameters') merged.set(key, { ...(old as object), ...(value as object) });
  }
  return Object.fromEntries(merged);
}

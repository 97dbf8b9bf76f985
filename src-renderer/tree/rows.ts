/** The model tree as a flat list of rows, so that only those in sight need drawing. */
import { LIST_NAMES, type ListName, type Model } from '../../src-shared/model/model.ts';
import { valueAt } from '../../src-shared/model/problems.ts';
import { nameOf } from '../editing/references.ts';
import { itemSchema, variantLabel, variantsOf } from '../editing/schemas.ts';
import { formatQuantity, unitOf } from '../../src-shared/units/quantities.ts';
import { numberText } from '../../src-shared/units/parse.ts';

/** The project, a list's heading, or one of its items. */
export type TreeRow = { list?: undefined; index?: undefined } | { list: ListName; index?: number };

/** Longer lists start closed. */
const SHORT = 8;

export const isOpen = (model: Model, list: ListName, toggled: Partial<Record<ListName, boolean>>): boolean =>
  toggled[list] ?? model[list].length <= SHORT;

export function rowsOf(model: Model, toggled: Partial<Record<ListName, boolean>>, filter: string): TreeRow[] {
  const wanted = filter.trim().toLowerCase();
  const lists = LIST_NAMES.flatMap((list): TreeRow[] => {
    if (!wanted && !isOpen(model, list, toggled)) return [{ list }];
    const items = (model[list] as unknown[]).flatMap((item, index) =>
      nameOf(item, index).toLowerCase().includes(wanted) ? [{ list, index }] : [],
    );
    return wanted && items.length === 0 ? [] : [{ list }, ...items];
  });
  return wanted ? lists : [{}, ...lists];
}

/** A few words after an item's name. */
export function detailOf(model: Model, list: ListName, index: number): string {
  switch (list) {
    case 'nodes':
      return `${model.nodes[index].at.map((value) => numberText(Number(value.toFixed(3)), 'length')).join(', ')} ${unitOf('length').symbol}`;
    case 'members':
      return model.members[index].nodes.join(' → ');
    case 'supports':
      return model.supports[index].fixed.join(' ');
    case 'masses':
      return formatQuantity(model.masses[index].mass, 'mass');
    default:
      return variantsOf(itemSchema(list)).length > 0
        ? variantLabel(itemSchema(list), valueAt(model, [list, index]))
        : '';
  }
}

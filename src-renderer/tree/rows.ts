/** The model tree as a flat list of rows, so that only those in sight need drawing. */
import { LIST_NAMES, type ListName, type Model } from '../../src-shared/model/model.ts';
import { valueAt } from '../../src-shared/model/problems.ts';
import { isStudyType } from '../../src-shared/model/studies.ts';
import { variantLabel } from '../../src-shared/model/walk.ts';
import { formatNumber, formatQuantity, unitOf } from '../../src-shared/units/quantities.ts';
import { nameOf } from '../editing/references.ts';
import { itemSchema, variantsOf } from '../editing/schemas.ts';

/** A heading of the tree. Studies are kept in the list of analyses, but stand under a heading of their own. */
export type Branch = ListName | 'studies';

/** The project, a branch's heading, or one of its items. */
export type TreeRow =
  | { branch?: undefined; list?: undefined; index?: undefined }
  | { branch: Branch; list: ListName; index?: number };

export type Toggled = Partial<Record<Branch, boolean>>;

export const listOf = (branch: Branch): ListName => (branch === 'studies' ? 'analyses' : branch);

/** The branch of a list's items of the alternative `tag`. */
export const branchOf = (list: ListName, tag: unknown): Branch =>
  list === 'analyses' && isStudyType(String(tag)) ? 'studies' : list;

export const branchOfItem = (model: Model, list: ListName, index: number): Branch =>
  list === 'analyses' ? branchOf(list, model.analyses[index].type) : list;

export function countIn(model: Model, branch: Branch): number {
  if (listOf(branch) !== 'analyses') return model[listOf(branch)].length;
  return model.analyses.filter(({ type }) => branchOf('analyses', type) === branch).length;
}

/** Longer lists start closed. Analyses show their state, so more of them stay in sight. */
const SHORT = 8;
const SHORT_OF_ANALYSES = 20;

export const isOpen = (model: Model, branch: Branch, toggled: Toggled): boolean =>
  toggled[branch] ?? countIn(model, branch) <= (listOf(branch) === 'analyses' ? SHORT_OF_ANALYSES : SHORT);

/** Few models need these. While they are empty they stand last, so that loads and analyses stay in sight. */
const OCCASIONAL: Branch[] = ['panels', 'solids', 'rigidLinks', 'contacts', 'masses', 'groups'];

function branchesOf(model: Model): Branch[] {
  const waiting = OCCASIONAL.filter((branch) => countIn(model, branch) === 0);
  return [...LIST_NAMES.filter((list) => !waiting.includes(list)), 'studies', ...waiting];
}

export function rowsOf(model: Model, toggled: Toggled, filter: string): TreeRow[] {
  const wanted = filter.trim().toLowerCase();
  const lists = branchesOf(model).map((branch): TreeRow[] => {
    const list = listOf(branch);
    if (!wanted && !isOpen(model, branch, toggled)) return [{ branch, list }];
    const items: TreeRow[] = [];
    (model[list] as unknown[]).forEach((item, index) => {
      const found = !wanted || nameOf(item, index).toLowerCase().includes(wanted);
      if (found && branchOfItem(model, list, index) === branch) items.push({ branch, list, index });
    });
    return wanted && items.length === 0 ? [] : [{ branch, list }, ...items];
  });
  return (wanted ? [] : [{} as TreeRow]).concat(...lists);
}

/** A few words after an item's name. */
export function detailOf(model: Model, list: ListName, index: number): string {
  switch (list) {
    case 'nodes':
      return `${model.nodes[index].at.map((value) => Number(formatNumber(value, 'length'))).join(', ')} ${unitOf('length').symbol}`;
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

/** Adding, duplicating and deleting the items of the model's lists. */
import type { ListName } from '../../src-shared/model/model.ts';
import { valueAt } from '../../src-shared/model/problems.ts';
import { isStudyType } from '../../src-shared/model/studies.ts';
import { childSchema } from '../../src-shared/model/walk.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { itemsOf, withValue, type Change } from '../editing/documents.ts';
import { withCopyOf, withNewItem } from '../editing/recipes.ts';
import { withoutItem } from '../editing/references.ts';
import { itemLabel, itemSchema, variantsOf, type Variant } from '../editing/schemas.ts';
import { useApp } from './app.ts';
import { edit } from './edits.ts';
import { idsIn, select } from './selection.ts';
import { useView, type Item } from './view.ts';

const noun = (list: ListName): string => inSentence(itemLabel(list));

/** Makes a change that appends to a list, and selects the new item. */
export async function append(label: string, list: ListName, change: Change): Promise<void> {
  await edit(label, change);
  select({ list, index: useApp.getState().model[list].length - 1 });
}

export const studiesOfMembers = (): Variant[] =>
  variantsOf(itemSchema('analyses')).filter(
    ({ tag, schema }) => isStudyType(tag) && 'member' in schema.shape,
  );

/**
 * A new item that has a list of members, such as a chain to check, starts with those that are selected. A study of
 * one member starts from the one that is selected.
 */
export function addItem(list: ListName, tag?: string): Promise<void> {
  const members = idsIn(useApp.getState().model, useView.getState().selection, 'members');
  return append(`Add ${noun(list)}`, list, (document) => {
    const added = withNewItem(document, list, tag);
    const place = [list, itemsOf(added, list).length - 1];
    if (members.length === 1 && list === 'analyses' && studiesOfMembers().some((study) => study.tag === tag))
      return withValue(added, [...place, 'member'], members[0]);
    const path = [...place, 'members'];
    const takesMembers =
      valueAt(added, path) ??
      (isStudyType(tag ?? '') && childSchema(itemSchema(list), valueAt(added, place), 'members'));
    return members.length > 0 && takesMembers ? withValue(added, path, members) : added;
  });
}

export const duplicateItem = ({ list, index }: Item): Promise<void> =>
  append(`Duplicate ${noun(list)}`, list, (document) =>
    withCopyOf(document, list, itemsOf(document, list)[index]),
  );

export async function deleteItem({ list, index }: Item): Promise<void> {
  await edit(`Delete ${noun(list)}`, (document) => withoutItem(document, list, index));
  const left = useApp.getState().model[list].length;
  select(left > 0 ? { list, index: Math.min(index, left - 1) } : null);
}

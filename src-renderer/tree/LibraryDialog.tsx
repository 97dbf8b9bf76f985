/** Copies a material or a section from the library into the model. */
import { Button, Dialog, DialogBody, DialogFooter, HTMLTable, SegmentedControl } from '@blueprintjs/core';
import { useState, type ReactNode } from 'react';
import type { z } from 'zod';
import { MATERIAL_LIBRARY, type LibraryGroup } from '../../src-shared/library/materials.ts';
import { SECTION_LIBRARY } from '../../src-shared/library/sections.ts';
import { infoOf } from '../../src-shared/model/fields.ts';
import { variantOf } from '../../src-shared/model/walk.ts';
import { labelWithUnit } from '../../src-shared/units/quantities.ts';
import { numberText } from '../../src-shared/units/parse.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { withCopyOf } from '../editing/recipes.ts';
import { fieldsOf, itemLabel, itemSchema } from '../editing/schemas.ts';
import { append } from '../state/items.ts';
import { attempt } from '../state/notices.ts';

type Entry = { id: string } & Record<string, unknown>;

const LIBRARIES: Record<'materials' | 'sections', readonly LibraryGroup<Entry>[]> = {
  materials: MATERIAL_LIBRARY,
  sections: SECTION_LIBRARY,
};

export function LibraryDialog({
  list,
  onClose,
}: {
  list: keyof typeof LIBRARIES;
  onClose: () => void;
}): ReactNode {
  const groups = LIBRARIES[list];
  const [title, setTitle] = useState(groups[0].title);
  const { items, source } = groups.find((group) => group.title === title) ?? groups[0];
  const noun = inSentence(itemLabel(list));
  const columns = fieldsOf(variantOf(itemSchema(list), items[0]) as z.ZodObject)
    .filter(([key]) => items.every((item) => typeof item[key] === 'number'))
    .map(([key, schema]) => ({ key, ...infoOf(schema) }));

  function add(item: Entry): void {
    onClose();
    attempt(() => append(`Add ${noun}`, list, (document) => withCopyOf(document, list, item)));
  }

  return (
    <Dialog isOpen title={`Add a ${noun} from the library`} className="library" onClose={onClose}>
      <DialogBody>
        <SegmentedControl
          size="small"
          options={groups.map((group) => ({ value: group.title }))}
          value={title}
          onValueChange={setTitle}
        />
        <div className="library-items" key={title}>
          <HTMLTable compact interactive>
            <thead>
              <tr>
                <th>{itemLabel(list)}</th>
                {columns.map(({ key, label = key, quantity }) => (
                  <th key={key}>{labelWithUnit(label, quantity)}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {items.map((item) => (
                <tr key={item.id} onClick={() => add(item)}>
                  <td>
                    <button type="button" className="link">
                      {item.id}
                    </button>
                  </td>
                  {columns.map(({ key, quantity = 'number' }) => (
                    <td key={key}>{numberText(item[key] as number, quantity, 5)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </HTMLTable>
        </div>
      </DialogBody>
      <DialogFooter actions={<Button text="Cancel" onClick={onClose} />}>
        <span className="muted">{source}.</span>
      </DialogFooter>
    </Dialog>
  );
}

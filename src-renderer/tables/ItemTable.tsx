/** A table of text that is read for one lath or member at a time: the picked one, or else its first. */
import type { ReactNode } from 'react';
import type { TableBlock } from '../../src-shared/results/blocks.ts';
import { headingOf } from '../../src-shared/tables/columns.ts';
import { useShown } from '../results/shown.ts';
import { useView } from '../state/view.ts';
import { textsOf } from './rows.ts';

export function ItemTable({ table: { columns, title } }: { table: TableBlock }): ReactNode {
  const [items, ...rest] = columns;
  const picked = useView((view) => view.picked);
  const { shape } = useShown();
  const item = (picked && (shape?.barOwners[shape.barIds.indexOf(picked)] ?? picked)) ?? items.values[0];
  const rows = [...items.values.keys()].filter((row) => items.values[row] === item);
  const texts = rest.map(textsOf);
  return (
    <div className="figures item-table of-result">
      <h3>
        {items.label} {item} {picked === null && <span className="muted">Pick another to see its own.</span>}
      </h3>
      {rows.length === 0 ? (
        <p className="muted">There is nothing for it here.</p>
      ) : (
        <table aria-label={title}>
          <thead className="muted">
            <tr>
              {rest.map((column) => (
                <th key={column.label}>{headingOf(column)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row} className={texts[0](row).startsWith('·') ? undefined : 'leading'}>
                {texts.map((text, column) => (
                  <td key={column}>{text(row)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}

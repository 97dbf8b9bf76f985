/** Every list of the model. Only the rows in sight are drawn, so a list may have any length. */
import { Button, Icon, InputGroup, Menu, MenuDivider, MenuItem } from '@blueprintjs/core';
import {
  useEffect,
  useId,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Model } from '../../src-shared/model/model.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { useSize } from '../charts/useSize.ts';
import { underHeadings } from '../editing/offered.ts';
import { nameOf } from '../editing/references.ts';
import { itemLabel, itemSchema, listLabel, variantsOf } from '../editing/schemas.ts';
import { showTables } from '../sheets/commands.ts';
import { perform } from '../shell/behaviours.ts';
import { popUp, showActions } from '../shell/contextMenu.tsx';
import { useApp } from '../state/app.ts';
import { addItem } from '../state/items.ts';
import { attempt } from '../state/notices.ts';
import { isSelected, select, selectItems, useSelection } from '../state/selection.ts';
import { selectedIn, useView, type Item } from '../state/view.ts';
import {
  branchOf,
  branchOfItem,
  countIn,
  detailOf,
  isOpen,
  listOf,
  rowsOf,
  type Branch,
  type Toggled,
  type TreeRow,
} from './rows.ts';
import { StatusMark } from './StatusMark.tsx';

const ROW_HEIGHT = 22;
const SPARE_ROWS = 8;

function offerAdding(event: MouseEvent, branch: Branch): void {
  event.stopPropagation();
  const list = listOf(branch);
  const variants = variantsOf(itemSchema(list)).filter(({ tag }) => branchOf(list, tag) === branch);
  const inLibrary = list === 'materials' || list === 'sections';
  if (variants.length === 0 && !inLibrary) return attempt(() => addItem(list));
  const entry = ({ tag, label }: { tag?: string; label: string }): ReactNode => (
    <MenuItem key={label} text={label} onClick={() => attempt(() => addItem(list, tag))} />
  );
  if (list === 'analyses') {
    const kinds = underHeadings(variants).map(([heading, types]) => [
      <MenuDivider key={heading} title={heading} />,
      types.map(entry),
    ]);
    return popUp(
      event,
      <Menu size="small" className={branch === 'analyses' ? 'kinds wide' : 'kinds'}>
        {kinds}
      </Menu>,
    );
  }
  const choices =
    variants.length > 0 ? variants : [{ tag: undefined, label: `New ${inSentence(itemLabel(list))}` }];
  popUp(
    event,
    <Menu size="small">
      {choices.map(entry)}
      {inLibrary && <MenuDivider />}
      {inLibrary && <MenuItem text="From the library…" onClick={() => useView.setState({ dialog: list })} />}
    </Menu>,
  );
}

function offerItemActions(event: MouseEvent, item: Item): void {
  if (!isSelected(useView.getState().selection, item)) select(item);
  showActions(event, item.list === 'analyses' ? ['run'] : [], ['duplicate', 'delete'], ['tables']);
}

function offerListActions(event: MouseEvent, model: Model, branch: Branch): void {
  const list = listOf(branch);
  const items = [...model[list].keys()]
    .filter((index) => branchOfItem(model, list, index) === branch)
    .map((index) => ({ list, index }));
  popUp(
    event,
    <Menu size="small">
      <MenuItem text="Select all" disabled={items.length === 0} onClick={() => selectItems(items)} />
      <MenuItem text="Show as a table" onClick={() => showTables(list)} />
    </Menu>,
  );
}

const itemOf = ({ list, index }: TreeRow): Item | null =>
  list && index !== undefined ? { list, index } : null;
const isHeading = ({ list, index }: TreeRow): boolean => list !== undefined && index === undefined;

function Heading({ model, branch, open }: { model: Model; branch: Branch; open: boolean }): ReactNode {
  const count = countIn(model, branch);
  const [heading, noun] =
    branch === 'studies' ? ['Studies', 'Study'] : [listLabel(branch), itemLabel(branch)];
  const adding = `Add ${inSentence(noun)}`;
  return (
    <>
      <Icon
        icon={count === 0 ? 'blank' : open ? 'chevron-down' : 'chevron-right'}
        size={12}
        className="muted"
      />
      <span className={count === 0 ? 'muted' : 'tree-heading'}>{heading}</span>
      <span className="tree-detail">{count || ''}</span>
      <Button
        className="row-button"
        variant="minimal"
        size="small"
        icon={<Icon icon="plus" size={12} />}
        title={adding}
        aria-label={adding}
        onClick={(event) => offerAdding(event, branch)}
      />
    </>
  );
}

function Entry({ model, item: { list, index } }: { model: Model; item: Item }): ReactNode {
  const name = nameOf(model[list][index], index);
  return (
    <>
      <span className="tree-name clipped">{name}</span>
      <span className="tree-detail clipped">{detailOf(model, list, index)}</span>
      {list === 'analyses' && <StatusMark analysis={name} />}
    </>
  );
}

export function ModelTree(): ReactNode {
  const model = useApp((app) => app.model);
  const name = useApp((app) => app.project?.name);
  const selected = useView((view) => selectedIn(model, view));
  const selection = useSelection();
  /** The heading that the keys have led to. Otherwise they start from the item selected last. */
  const [heading, setHeading] = useState<Branch | null>(null);
  const currentId = useId();
  const [toggled, setToggled] = useState<Toggled>({});
  const [filter, setFilter] = useState('');
  const [top, setTop] = useState(0);
  const [revealed, setRevealed] = useState(selected);
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  if (selected !== revealed) {
    setRevealed(selected);
    setHeading(null);
    if (selected && selection.length === 1)
      setToggled({ ...toggled, [branchOfItem(model, selected.list, selected.index)]: true });
  }

  const rows = useMemo(() => rowsOf(model, toggled, filter), [model, toggled, filter]);
  const current = rows.findIndex((row) =>
    heading ? row.branch === heading : row.list === selected?.list && row.index === selected?.index,
  );
  useEffect(() => {
    const element = scroller.current;
    if (!element || current < 0) return;
    const least = (current + 1) * ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.min(Math.max(element.scrollTop, least), current * ROW_HEIGHT);
    // Only a new selection scrolls; opening a list above it must not.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [selected, heading]);

  /** Shift takes in the rows from the last one chosen, and Ctrl or ⌘ adds or removes one. */
  function choose(position: number, { shiftKey, ctrlKey, metaKey }: KeyboardEvent | MouseEvent): void {
    const item = itemOf(rows[position]);
    setHeading(item ? null : (rows[position].branch ?? null));
    if (!item) return rows[position].branch ? undefined : select(null);
    if (!shiftKey || current < 0) return selectItems([item], ctrlKey || metaKey ? 'toggle' : 'replace');
    const between = rows.slice(Math.min(current, position), Math.max(current, position) + 1);
    selectItems(
      (position < current ? between.reverse() : between).flatMap((row) => itemOf(row) ?? []),
      'add',
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    if (event.target !== event.currentTarget || rows.length === 0) return;
    const position = { ArrowDown: current + 1, ArrowUp: current - 1, Home: 0, End: rows.length - 1 }[key];
    const opens =
      heading && { ArrowRight: true, ArrowLeft: false, Enter: !isOpen(model, heading, toggled) }[key];
    if (position !== undefined) choose(Math.max(0, Math.min(position, rows.length - 1)), event);
    else if (heading && typeof opens === 'boolean') setToggled({ ...toggled, [heading]: opens });
    else if (key === 'ArrowLeft') setHeading(rows[current]?.branch ?? null);
    else if (key !== 'Delete') return;
    else if (!heading) perform('delete');
    event.preventDefault();
    event.stopPropagation();
  }

  function renderRow(row: TreeRow, position: number): ReactNode {
    const item = itemOf(row);
    const branch = isHeading(row) ? row.branch : undefined;
    const open = branch && (filter.trim() !== '' || isOpen(model, branch, toggled));
    return (
      <div
        key={`${row.branch} ${row.index}`}
        role="treeitem"
        id={position === current ? currentId : undefined}
        className={`tree-row${position === current ? ' current' : ''}`}
        aria-level={item ? 2 : 1}
        aria-expanded={open}
        aria-selected={item ? isSelected(selection, item) : !branch && selection.length === 0}
        style={{ top: position * ROW_HEIGHT, height: ROW_HEIGHT }}
        onClick={(event) => (branch ? setToggled({ ...toggled, [branch]: !open }) : choose(position, event))}
        onContextMenu={(event) =>
          item ? offerItemActions(event, item) : branch && offerListActions(event, model, branch)
        }
      >
        {item && <Entry model={model} item={item} />}
        {branch && <Heading model={model} branch={branch} open={Boolean(open)} />}
        {!row.list && <Icon icon="projects" size={12} className="muted" />}
        {!row.list && <span className="tree-heading clipped">{name}</span>}
      </div>
    );
  }

  const first = Math.max(0, Math.min(rows.length, Math.floor(top / ROW_HEIGHT)) - SPARE_ROWS);
  const count = Math.ceil(height / ROW_HEIGHT) + 2 * SPARE_ROWS;
  return (
    <section className="pane" aria-label="Model tree">
      <header className="pane-header">
        <h2>Model</h2>
        <InputGroup
          className="tree-filter"
          size="small"
          aria-label="Find by id"
          placeholder="Find by id"
          value={filter}
          onValueChange={setFilter}
        />
      </header>
      <div
        ref={scroller}
        className="pane-body"
        role="tree"
        aria-label="Model"
        aria-multiselectable
        aria-activedescendant={current >= first && current < first + count ? currentId : undefined}
        tabIndex={0}
        onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
        onKeyDown={onKeyDown}
      >
        <div className="tree-rows" style={{ height: rows.length * ROW_HEIGHT }}>
          {rows.slice(first, first + count).map((row, i) => renderRow(row, first + i))}
        </div>
      </div>
    </section>
  );
}

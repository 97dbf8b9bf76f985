/** Every list of the model. Only the rows in sight are drawn, so a list may have any length. */
import { Button, Icon, InputGroup, Menu, MenuDivider, MenuItem, showContextMenu } from '@blueprintjs/core';
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import type { Model } from '../../src-shared/model/model.ts';
import { useSize } from '../charts/useSize.ts';
import { nameOf } from '../editing/references.ts';
import { inSentence, itemLabel, itemSchema, listLabel, variantsOf } from '../editing/schemas.ts';
import { ActionItem } from '../shell/ActionButton.tsx';
import { perform } from '../shell/behaviours.ts';
import { useApp } from '../state/app.ts';
import { addItem } from '../state/items.ts';
import { attempt } from '../state/notices.ts';
import { select } from '../state/selection.ts';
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

function popUp(event: MouseEvent, content: ReactElement): void {
  event.preventDefault();
  showContextMenu({ content, targetOffset: { left: event.clientX, top: event.clientY } });
}

function offerAdding(event: MouseEvent, branch: Branch): void {
  event.stopPropagation();
  const list = listOf(branch);
  const variants = variantsOf(itemSchema(list)).filter(({ tag }) => branchOf(list, tag) === branch);
  const inLibrary = list === 'materials' || list === 'sections';
  if (variants.length === 0 && !inLibrary) return attempt(() => addItem(list));
  const choices =
    variants.length > 0 ? variants : [{ tag: undefined, label: `New ${inSentence(itemLabel(list))}` }];
  popUp(
    event,
    <Menu size="small">
      {choices.map(({ tag, label }) => (
        <MenuItem key={label} text={label} onClick={() => attempt(() => addItem(list, tag))} />
      ))}
      {inLibrary && <MenuDivider />}
      {inLibrary && <MenuItem text="From the library…" onClick={() => useView.setState({ dialog: list })} />}
    </Menu>,
  );
}

function offerItemActions(event: MouseEvent, item: Item): void {
  select(item);
  popUp(
    event,
    <Menu size="small">
      {item.list === 'analyses' && <ActionItem id="run" />}
      <ActionItem id="duplicate" />
      <ActionItem id="delete" />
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
  const [toggled, setToggled] = useState<Toggled>({});
  const [filter, setFilter] = useState('');
  const [top, setTop] = useState(0);
  const [revealed, setRevealed] = useState(selected);
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  if (selected !== revealed) {
    setRevealed(selected);
    if (selected) setToggled({ ...toggled, [branchOfItem(model, selected.list, selected.index)]: true });
  }

  const rows = useMemo(() => rowsOf(model, toggled, filter), [model, toggled, filter]);
  const current = rows.findIndex(({ list, index }) => list === selected?.list && index === selected?.index);
  useEffect(() => {
    const element = scroller.current;
    if (!element || current < 0) return;
    const least = (current + 1) * ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.min(Math.max(element.scrollTop, least), current * ROW_HEIGHT);
    // Only a new selection scrolls; opening a list above it must not.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [selected]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Delete') return perform('delete');
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    const ahead =
      event.key === 'ArrowDown' ? rows.slice(current + 1) : rows.slice(0, Math.max(current, 0)).reverse();
    const next = ahead.find((row) => !isHeading(row));
    if (next) select(itemOf(next));
  }

  function renderRow(row: TreeRow, position: number): ReactNode {
    const item = itemOf(row);
    const branch = isHeading(row) ? row.branch : undefined;
    const open = branch && (filter.trim() !== '' || isOpen(model, branch, toggled));
    return (
      <div
        key={`${row.branch} ${row.index}`}
        role="treeitem"
        className="tree-row"
        aria-level={item ? 2 : 1}
        aria-expanded={open}
        aria-selected={position === current}
        style={{ top: position * ROW_HEIGHT, height: ROW_HEIGHT }}
        onClick={() => (branch ? setToggled({ ...toggled, [branch]: !open }) : select(item))}
        onContextMenu={item ? (event) => offerItemActions(event, item) : undefined}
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
    <section className="pane">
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

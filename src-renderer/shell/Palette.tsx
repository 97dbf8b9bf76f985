/** Any action of the table, found by typing some of its words. */
import { Icon, InputGroup } from '@blueprintjs/core';
import {
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { ACTIONS, type ActionId } from '../../src-shared/actions.ts';
import { useApp } from '../state/app.ts';
import { useView } from '../state/view.ts';
import { actionState, perform } from './behaviours.ts';
import { shortcutText } from './shortcuts.ts';

/** 0 if the label is what was typed, 1 if it starts so, 2 if it has all the words, 3 if its menu helps, or else -1. */
function rankOf(id: ActionId, query: string): number {
  const label = ACTIONS[id].label.toLowerCase();
  const hasAll = (text: string): boolean => query.split(/\s+/).every((word) => text.includes(word));
  return [
    label === query,
    label.startsWith(query),
    hasAll(label),
    hasAll(`${ACTIONS[id].menu.toLowerCase()} ${label}`),
  ].indexOf(true);
}

export function Palette({ onClose }: { onClose: () => void }): ReactNode {
  const [app, view] = [useApp(), useView()];
  const [query, setQuery] = useState('');
  const [active, setActive] = useState(0);
  const [listId, activeId] = [useId(), useId()];
  const dialog = useRef<HTMLDialogElement>(null);
  const found = (Object.keys(ACTIONS) as ActionId[])
    .map((id) => ({ id, rank: rankOf(id, query.trim().toLowerCase()), ...actionState(id, app, view) }))
    .filter(({ id, rank }) => rank >= 0 && id !== 'palette')
    .sort((a, b) => Number(b.enabled) - Number(a.enabled) || a.rank - b.rank);

  useEffect(
    () => void document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' }),
    [activeId, active, query],
  );

  // The browser's own dialog takes the focus at once, so that no quick key goes astray, and gives it back.
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector('input')?.focus();
    return () => element?.close();
  }, []);

  function choose(place: number): void {
    if (!found[place]?.enabled) return;
    onClose();
    perform(found[place].id);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (event.key === 'Enter') choose(active);
    else if (event.key === 'Escape') onClose();
    else if (step !== undefined) setActive((active + step) % Math.max(1, found.length));
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <dialog
      ref={dialog}
      role="dialog"
      className="palette"
      aria-label="Commands"
      onCancel={onClose}
      onClick={({ target }) => target === dialog.current && onClose()}
    >
      <InputGroup
        leftIcon="search"
        role="combobox"
        aria-label="Find a command"
        aria-expanded={found.length > 0}
        aria-controls={listId}
        aria-activedescendant={found.length > 0 ? activeId : undefined}
        placeholder="Find a command"
        value={query}
        onValueChange={(text) => (setQuery(text), setActive(0))}
        onKeyDown={onKeyDown}
      />
      <div id={listId} role="listbox" aria-label="Commands" hidden={found.length === 0}>
        {found.map(({ id, label, enabled, checked }, place) => (
          <div
            key={id}
            id={place === active ? activeId : undefined}
            role="option"
            aria-selected={place === active}
            aria-disabled={!enabled}
            onClick={() => choose(place)}
          >
            <span className="palette-menu">{ACTIONS[id].menu}</span>
            <span className="clipped">{label}</span>
            {checked && <Icon icon="small-tick" size={14} aria-label="On" />}
            <kbd>{shortcutText(id)}</kbd>
          </div>
        ))}
      </div>
      {found.length === 0 && <p className="muted">No command has these words.</p>}
    </dialog>
  );
}

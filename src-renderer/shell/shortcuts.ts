/** The action table's shortcuts. The window handles them under both hosts: the desktop's menu only shows them. */
import { ACTIONS, type Action, type ActionId } from '../../src-shared/actions.ts';
import { useApp } from '../state/app.ts';
import { perform } from './behaviours.ts';

const ON_MAC = /Mac/.test(navigator.userAgent);

/** A browser keeps these for itself. */
const RESERVED = new Set(['CmdOrCtrl+N', 'CmdOrCtrl+Q']);

function shortcutOf(id: ActionId): string | undefined {
  const { shortcut } = ACTIONS[id] as Action;
  return useApp.getState().host === 'browser' && RESERVED.has(shortcut ?? '') ? undefined : shortcut;
}

export const shortcutText = (id: ActionId): string | undefined =>
  shortcutOf(id)?.replace('CmdOrCtrl', ON_MAC ? '⌘' : 'Ctrl');

function acceleratorOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  // With Alt, a key gives another character on some keyboards.
  const place = altKey && !/^[a-z]$/i.test(key) ? /^(?:Digit|Key)(.)$/ : /^Digit(\d)$/;
  const name = place.exec(code)?.[1] ?? (key?.length === 1 ? key.toUpperCase() : key);
  return [(ON_MAC ? metaKey : ctrlKey) && 'CmdOrCtrl', altKey && 'Alt', shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

const inDialog = (): boolean => document.querySelector('[role=dialog]') !== null;

/** A field whose text has not been handed over yet. */
const unfinishedField = (): HTMLElement | null => document.querySelector('[data-typing]:focus');

const KEEPS_KEYS = 'input:not([type=checkbox]), textarea, select, [role=menu], [aria-label=Output]';

/** Whether a key is meant for the view, and not for a field, a table, a menu or a dialog. */
export function isForView(event: KeyboardEvent): boolean {
  const kept = event.target instanceof Element && event.target.closest(KEEPS_KEYS) !== null;
  const copiesText = event.key === 'c' && getSelection()?.isCollapsed === false;
  return (
    !kept &&
    !copiesText &&
    !event.defaultPrevented &&
    !inDialog() &&
    !document.querySelector('.bp6-overlay-open [role=menu]')
  );
}

/** An action asked for while the cursor may still be in a field. */
export function invoke(id: ActionId): void {
  if (inDialog() && id !== 'quit') return;
  unfinishedField()?.blur();
  perform(id);
}

/** The arrows lead through the menu that is open. */
function stepInMenu(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const items = [
    ...document.querySelectorAll<HTMLElement>(
      '.bp6-overlay-open .bp6-popover [role=menuitem]:not(.bp6-disabled)',
    ),
  ];
  if (step === undefined || items.length === 0) return;
  event.preventDefault();
  event.stopPropagation();
  const place = items.indexOf(document.activeElement as HTMLElement);
  items.at(place < 0 && step < 0 ? -1 : (place + step) % items.length)?.focus();
}

export function listenForShortcuts(): void {
  window.addEventListener('keydown', stepInMenu, { capture: true });
  window.addEventListener('keydown', (event) => {
    if (useApp.getState().connection !== 'open') return;
    const pressed = acceleratorOf(event);
    const id = (Object.keys(ACTIONS) as ActionId[]).find((candidate) => shortcutOf(candidate) === pressed);
    const undoesTyping = (id === 'undo' || id === 'redo') && (inDialog() || unfinishedField());
    if (!id || undoesTyping || ((ACTIONS[id] as Action).inView && !isForView(event))) return;
    event.preventDefault();
    invoke(id);
  });
}

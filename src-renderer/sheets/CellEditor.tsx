import { useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';

const SUGGESTIONS = 50;

export interface Editing {
  text: string;
  /** Whether it began by typing over the cell. The arrows then leave it, as in a spreadsheet. */
  typedOver: boolean;
}

interface Props extends Editing {
  label: string;
  suggestions: readonly string[];
  /** Without `text` if it was abandoned, and without `key` if the focus went elsewhere. */
  onEnd(text: string | undefined, key?: string): void;
}

export function CellEditor({ text, typedOver, label, suggestions, onEnd }: Props): ReactNode {
  const [typed, setTyped] = useState(typedOver ? text : null);
  const ended = useRef(false);
  const listId = useId();
  const offered = suggestions
    .filter((name) => name.toLowerCase().includes(typed?.toLowerCase() ?? ''))
    .slice(0, SUGGESTIONS);

  function end(given: string | null, key?: string): void {
    if (!ended.current) onEnd(given ?? undefined, key);
    ended.current = true;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const steps: Record<string, string> = {
      Enter: shiftKey ? 'ArrowUp' : 'ArrowDown',
      Tab: shiftKey ? 'ArrowLeft' : 'ArrowRight',
      Escape: 'Escape',
    };
    const step =
      steps[key] ?? (typedOver && offered.length === 0 && key.startsWith('Arrow') ? key : undefined);
    if (step === undefined || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    end(key === 'Escape' ? null : typed, step);
  }

  return (
    <>
      <input
        autoFocus
        data-typing
        aria-label={label}
        autoComplete="off"
        spellCheck={false}
        list={offered.length > 0 ? listId : undefined}
        value={typed ?? text}
        onFocus={({ target }) => typedOver || target.select()}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={onKeyDown}
        onBlur={() => end(typed)}
      />
      <datalist id={listId}>
        {offered.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

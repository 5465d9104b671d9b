import { type KeyboardEvent, useState } from 'react';
import { editQuery } from '../../state/actions/queries.js';
import { useLive } from '../../state/live.js';
import { useStore } from '../../state/store.js';
import { complete } from './completions.js';

/** The query's text, and the suggestions, which would replace the text from `start` up to the caret. */
export function useQueryBarModel() {
  const query = useStore((state) => state.query);
  const components = useLive((live) => live.components);
  /** Where the caret was after the last key that typed something. Undefined closes the list. */
  const [caret, setCaret] = useState<number>();
  const [active, setActive] = useState(0);
  const { start, suggestions } =
    caret === undefined ? { start: 0, suggestions: [] } : complete(query, caret, components);

  const type = (input: HTMLInputElement) => {
    editQuery(input.value);
    setCaret(input.selectionStart ?? undefined);
    setActive(0);
  };
  const accept = (suggestion: string, input: HTMLInputElement) => {
    input.setRangeText(suggestion, start, caret ?? start, 'end');
    editQuery(input.value);
    setCaret(undefined);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>) => {
    const { key, currentTarget } = event;
    if (suggestions.length === 0 || !['ArrowDown', 'ArrowUp', 'Enter', 'Tab'].includes(key)) return setCaret(undefined);
    event.preventDefault();
    if (key === 'Enter' || key === 'Tab') return accept(suggestions[active] ?? suggestions[0], currentTarget);
    return setActive((active + suggestions.length + (key === 'ArrowDown' ? 1 : -1)) % suggestions.length);
  };
  return {
    query,
    components,
    start,
    suggestions,
    active,
    type,
    accept,
    closeSuggestions: () => setCaret(undefined),
    onKeyDown,
  };
}

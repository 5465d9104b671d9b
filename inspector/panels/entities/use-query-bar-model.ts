import { type KeyboardEvent, useState } from 'react';
import { editQuery } from '../../state/actions/queries.js';
import { useLive } from '../../state/live.js';
import { useStore } from '../../state/store.js';
import { complete } from './completions.js';

/** The query's text, and the completions on offer, which would replace the text from `start` up to the caret. */
export function useQueryBarModel() {
  const query = useStore((state) => state.query);
  const components = useLive((live) => live.components);
  /** Where the caret was after the last key that typed something. Undefined closes the list. */
  const [caret, setCaret] = useState<number>();
  const [active, setActive] = useState(0);
  const { start, offers } = caret === undefined ? { start: 0, offers: [] } : complete(query, caret, components);

  const type = (input: HTMLInputElement) => {
    editQuery(input.value);
    setCaret(input.selectionStart ?? undefined);
    setActive(0);
  };
  const accept = (offer: string, input: HTMLInputElement) => {
    input.setRangeText(offer, start, caret ?? start, 'end');
    editQuery(input.value);
    setCaret(undefined);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>) => {
    const { key, currentTarget } = event;
    if (offers.length === 0 || !['ArrowDown', 'ArrowUp', 'Enter', 'Tab'].includes(key)) return setCaret(undefined);
    event.preventDefault();
    if (key === 'Enter' || key === 'Tab') return accept(offers[active] ?? offers[0], currentTarget);
    return setActive((active + offers.length + (key === 'ArrowDown' ? 1 : -1)) % offers.length);
  };
  return { query, components, start, offers, active, type, accept, closeOffers: () => setCaret(undefined), onKeyDown };
}

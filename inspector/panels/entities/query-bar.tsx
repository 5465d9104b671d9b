import { type ReactNode, useId, useRef } from 'react';
import type { TickscopeError } from '../../../bridge/client/index.js';
import { tokenize } from '../../../bridge/protocol/query/tokenize.js';
import { componentHue } from '../../widgets/hue.js';
import { useQueryBarModel } from './use-query-bar-model.js';

/** The query again, with components in their colours and the faulty token underlined. */
function highlight(query: string, components: readonly { name: string }[], column: number | undefined): ReactNode[] {
  const tokens = tokenize(query);
  return tokens.map(({ kind, text, start, end }, i) => {
    const isComponent =
      (kind === 'word' || kind === 'string') &&
      tokens[i - 1]?.text !== '.' &&
      components.some(({ name }) => name === text);
    return (
      <span key={start}>
        {query.slice(tokens[i - 1]?.end ?? 0, start)}
        <span
          data-component={isComponent}
          data-faulty={column === start + 1}
          style={isComponent ? componentHue(text) : undefined}
        >
          {kind === 'end' ? '\u00a0' : query.slice(start, end)}
        </span>
      </span>
    );
  });
}

export function QueryBar({ error, faultId }: { error: TickscopeError | undefined; faultId: string }) {
  const { query, components, start, suggestions, active, type, accept, closeSuggestions, onKeyDown } =
    useQueryBarModel();
  const highlighted = useRef<HTMLDivElement>(null);
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  return (
    <div className="query-bar mono grow">
      <input
        ref={input}
        className="text-box"
        role="combobox"
        aria-label="Query"
        aria-expanded={suggestions.length > 0}
        aria-controls={listId}
        aria-activedescendant={suggestions.length > 0 ? `${listId}-${active}` : undefined}
        aria-invalid={error !== undefined}
        aria-describedby={error && faultId}
        placeholder="A name, or  Position, !Frozen, Health.hp < 10"
        spellCheck={false}
        autoComplete="off"
        value={query}
        onChange={({ target }) => type(target)}
        onKeyDown={onKeyDown}
        onBlur={closeSuggestions}
        onPointerDown={closeSuggestions}
        onScroll={({ currentTarget }) => highlighted.current?.scrollTo({ left: currentTarget.scrollLeft })}
      />
      <div ref={highlighted} className="highlighted" aria-hidden>
        {highlight(query, components, error?.column)}
      </div>
      <div
        id={listId}
        className="completions"
        role="listbox"
        aria-label="Completions"
        hidden={suggestions.length === 0}
        style={{ left: `min(${start}ch, 50%)` }}
      >
        {suggestions.map((suggestion, i) => (
          <div
            key={suggestion}
            id={`${listId}-${i}`}
            role="option"
            tabIndex={-1}
            aria-selected={i === active}
            onPointerDown={(event) => {
              event.preventDefault();
              if (input.current) accept(suggestion, input.current);
            }}
          >
            {suggestion}
          </div>
        ))}
      </div>
    </div>
  );
}

import { type ReactNode, useRef } from 'react';
import type { TickscopeError } from '../../../bridge/client/index.js';
import { tokenize } from '../../../bridge/protocol/query/tokenize.js';
import { useLive } from '../../state/live.js';
import { useStore } from '../../state/store.js';
import { componentHue } from '../../widgets/hue.js';

/** The query again, with components in their colours and the faulty token underlined. */
function paint(query: string, components: readonly { name: string }[], column: number | undefined): ReactNode[] {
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
  const query = useStore((state) => state.query);
  const components = useLive((live) => live.components);
  const painted = useRef<HTMLDivElement>(null);
  return (
    <div className="query-bar mono grow">
      <input
        className="text-box"
        aria-label="Query"
        aria-invalid={error !== undefined}
        aria-describedby={error && faultId}
        placeholder="Query, such as  Position, !Frozen, Health.hp < 10"
        spellCheck={false}
        autoComplete="off"
        value={query}
        onChange={({ target }) => useStore.setState({ query: target.value })}
        onScroll={({ currentTarget }) => painted.current?.scrollTo({ left: currentTarget.scrollLeft })}
      />
      <div ref={painted} className="painted" aria-hidden>
        {paint(query, components, error?.column)}
      </div>
    </div>
  );
}

import { countOf } from '../../values/format.js';
import { useBulkEditModel } from './use-bulk-edit-model.js';

/** Edits the selected entities, or all matches of `query`, as one step of undo. */
export function BulkBar({ query, total }: { query: string; total: number }) {
  const { marked, actions, whyNoEdits, markAllMatches, clearMarks } = useBulkEditModel(query);
  if (marked === 'all' ? total === 0 : marked.length < 2) return null;
  return (
    <section className="bulk-bar panel-bar wrap" aria-label="Selection">
      <span className="figure">
        {marked === 'all' ? `All ${countOf(total, 'match', 'matches')}` : countOf(marked.length, 'entity', 'entities')}{' '}
        selected
      </span>
      {marked !== 'all' && (
        <button type="button" className="link" onClick={markAllMatches}>
          Select all matches
        </button>
      )}
      <span className="grow" />
      {actions.map(([label, act]) => (
        <button
          key={label}
          type="button"
          className="button"
          title={whyNoEdits}
          disabled={whyNoEdits !== undefined}
          onClick={act}
        >
          {label}
        </button>
      ))}
      <button type="button" className="link" onClick={clearMarks}>
        Clear
      </button>
    </section>
  );
}

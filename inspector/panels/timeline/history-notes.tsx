import type { Timeline } from '../../../bridge/client/index.js';
import { showMessage } from '../../state/actions/notices.js';
import { useLive } from '../../state/live.js';

/** One line, which may be cut off. A click shows all of it. */
function Note({ text, isPast }: { text: string; isPast?: boolean }) {
  return (
    <li className={isPast ? 'past' : 'muted'}>
      <button type="button" className="clip" title={text} onClick={() => showMessage(text)}>
        {text}
      </button>
    </li>
  );
}

/** What history does not hold in full: what a rewind left out, and what is recorded less often or never. */
export function HistoryNotes({ data: { thinned = [], ignored = [] } }: { data: Timeline }) {
  const leftOut = useLive(({ status }) => status?.past?.leftOut?.join('; '));
  if (!leftOut && thinned.length + ignored.length === 0) return null;
  const remedy = `history: { ignore: [${JSON.stringify(thinned[0])}] }`;
  return (
    <ul className="history-notes" aria-label="What history leaves out">
      {leftOut && <Note isPast text={`Not rewound: ${leftOut}.`} />}
      {thinned.length > 0 && (
        <Note
          text={`Costly, so recorded once a frame: ${thinned.join(', ')}. To leave one out, pass ${remedy} to inspect().`}
        />
      )}
      {ignored.length > 0 && <Note text={`Ignored by history: ${ignored.join(', ')}.`} />}
    </ul>
  );
}

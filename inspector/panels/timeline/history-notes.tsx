import type { Timeline } from '../../../bridge/client/index.js';
import { useHistoryNotesModel } from './use-timeline-model.js';

/** One line, which may be cut off. A click shows all of it. */
function Note({ text, isPast, showInFull }: { text: string; isPast?: boolean; showInFull(text: string): void }) {
  return (
    <li className={isPast ? 'past' : 'muted'}>
      <button type="button" className="clip" title={text} onClick={() => showInFull(text)}>
        {text}
      </button>
    </li>
  );
}

/** What history does not hold in full: what a rewind left out, and what is recorded less often or never. */
export function HistoryNotes({ data: { thinned = [], ignored = [] } }: { data: Timeline }) {
  const { leftOut, optionsGoTo, showInFull } = useHistoryNotesModel();
  if (!leftOut && thinned.length + ignored.length === 0) return null;
  const remedy = `history: { ignore: [${JSON.stringify(thinned[0])}] }`;
  return (
    <ul className="history-notes" aria-label="What history leaves out">
      {leftOut && <Note showInFull={showInFull} isPast text={`Not rewound: ${leftOut}.`} />}
      {thinned.length > 0 && (
        <Note
          showInFull={showInFull}
          text={`Costly, so recorded once a frame: ${thinned.join(', ')}. To leave one out, pass ${remedy} to ${optionsGoTo}.`}
        />
      )}
      {ignored.length > 0 && <Note showInFull={showInFull} text={`Ignored by history: ${ignored.join(', ')}.`} />}
    </ul>
  );
}

import './writes-card.css';
import { History } from 'lucide-react';
import { useState } from 'react';
import type { Write } from '../../bridge/client/index.js';
import { isValuePath } from '../../bridge/fields/component-form.js';
import { entityText } from '../../bridge/protocol/entity-text.js';
import type { PathKey } from '../../bridge/protocol/views.js';
import { describePath } from '../../bridge/values/value-path.js';
import { runCommand } from '../state/actions/commands.js';
import { revealPanel } from '../state/actions/layout.js';
import { pinPlot } from '../state/actions/plots.js';
import { useLive } from '../state/live.js';
import { useWhyUnsupported } from '../state/store.js';
import { useView } from '../state/use-view.js';
import { useOnShow } from '../state/visible.js';
import { IconButton } from '../widgets/icon-button.js';
import { FrameLink } from '../widgets/links/frame-link.js';
import { SystemLink } from '../widgets/links/system-link.js';
import { describeCause } from './describe-cause.js';
import { formatPairs, formatValue } from './format.js';

const FIRST_PAGE = 5;

const VERBS = new Map([
  ['spawn', 'spawned'],
  ['despawn', 'despawned'],
  ['add', 'added'],
  ['remove', 'removed'],
]);

/** Opens and closes a `WritesCard`. */
export function HistoryButton({ label, open, toggle }: { label: string; open: boolean; toggle(): void }) {
  if (useWhyUnsupported('history') !== undefined) return null;
  return (
    <IconButton
      label={`History of ${label}`}
      icon={History}
      aria-expanded={open}
      title="Who changed this?"
      onClick={toggle}
    />
  );
}

function WriteRow({ write, kind, isField }: { write: Write; kind: string | undefined; isField: boolean }) {
  const verb = VERBS.get(write.kind);
  const [before, after] = [write.before, write.after].map((value) =>
    kind === 'relation' ? formatPairs(value) || 'none' : formatValue(value, kind),
  );
  const arrived = isField && (write.kind === 'spawn' || write.kind === 'add');
  const text = verb === undefined ? `${before} → ${after}` : arrived ? `${verb} as ${after}` : verb;
  // Where something went, the moment before is the one worth seeing.
  const went = write.kind === 'despawn' || write.kind === 'remove';
  return (
    <li>
      <FrameLink frame={write.frame} moment={write.moment - (went ? 1 : 0)} />
      {write.system === null ? (
        <span className="muted clip">{describeCause(write)}</span>
      ) : (
        <SystemLink name={write.system} />
      )}
      <span className="change mono muted" title={text}>
        {text}
      </span>
    </li>
  );
}

interface Props {
  id: string | null;
  /** A field, a component, or with none the entity itself. */
  path?: PathKey[];
  kind?: string | undefined;
  pinnable?: boolean;
}

/** Who changed something, up to the moment on show. An entity's birth and death are looked for in all of history. */
export function WritesCard({ id, path, kind, pinnable }: Props) {
  const [limit, setLimit] = useState(FIRST_PAGE);
  const info = useLive(({ components }) => components.find(({ name }) => id !== null && name === path?.[0]));
  // The row of a bare value stands for all of it, also where it has a field called `value`.
  const asked = info && path && isValuePath(info, path.slice(1)) ? [info.name] : path;
  const view = useView('writes', { id, path: asked, limit: limit + 1, moment: path ? undefined : 'now' });
  const { error } = view;
  // An earlier answer must not stand beside the word that the value is not watched.
  const data = error ? undefined : view.data;
  useOnShow('writers', path && describePath(path));
  const canRun = useWhyUnsupported('schedule') === undefined;
  const isField = path !== undefined && (path.length > 1 || id === null);
  const breakOnChange = () =>
    runCommand(async (game) => {
      await game.addBreakpoint({ kind: 'change', id, path: path ?? [] });
      revealPanel('breakpoints');
    });
  return (
    <section className="writes-card" aria-label={`Who changed ${path ? describePath(path) : entityText(id ?? '')}`}>
      <h3 className="caption">
        {isField ? 'Who changed this' : path ? 'Who added and removed this' : 'Birth and death'}
      </h3>
      {error && <p className={error.code === 'not-recorded' ? 'muted' : 'fault'}>{error.message}</p>}
      {data?.length === 0 && <p className="muted">Nothing, as far back as history goes.</p>}
      <ul>
        {data?.slice(0, limit).map((write) => (
          <WriteRow key={write.moment} write={write} kind={kind} isField={isField} />
        ))}
      </ul>
      <footer>
        {data && data.length > limit && limit < 1000 && (
          <button type="button" className="link" onClick={() => setLimit(limit * 4)}>
            Earlier
          </button>
        )}
        {isField && canRun && (
          <button type="button" className="link" onClick={breakOnChange}>
            Break on change
          </button>
        )}
        {path && pinnable && (
          <button type="button" className="link" onClick={() => pinPlot(id, path)}>
            Pin plot
          </button>
        )}
      </footer>
    </section>
  );
}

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
import { useListAsVisible } from '../state/visible.js';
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
  const isInitialValue = isField && (write.kind === 'spawn' || write.kind === 'add');
  const text = verb === undefined ? `${before} → ${after}` : isInitialValue ? `${verb} as ${after}` : verb;
  // For a removal, the link goes to the moment before, when the value could still be seen.
  const isRemoval = write.kind === 'despawn' || write.kind === 'remove';
  return (
    <li>
      <FrameLink frame={write.frame} moment={write.moment - (isRemoval ? 1 : 0)} />
      {write.system === null ? (
        <span className="muted clip">{describeCause(write)}</span>
      ) : (
        <SystemLink id={write.systemId} name={write.system} />
      )}
      <span className="change mono muted" title={text}>
        {text}
      </span>
    </li>
  );
}

interface Props {
  id: string | null;
  /** The path of a field or a component. Without one, the card is about the entity itself. */
  path?: PathKey[];
  kind?: string | undefined;
  pinnable?: boolean;
}

/**
 * Lists who changed something, up to the moment shown. An entity's spawn and despawn are looked for in all of history.
 */
export function WritesCard({ id, path, kind, pinnable }: Props) {
  const [limit, setLimit] = useState(FIRST_PAGE);
  const info = useLive(({ components }) => components.find(({ name }) => id !== null && name === path?.[0]));
  // The row `value` of a bare component means the whole value, even if that has its own field called `value`.
  const requestedPath = info && path && isValuePath(info, path.slice(1)) ? [info.name] : path;
  const view = useView('writes', {
    id,
    path: requestedPath,
    limit: limit + 1,
    systemIds: true,
    moment: path ? undefined : 'now',
  });
  const { error } = view;
  // After an error such as "not recorded", the previous list would be misleading.
  const data = error ? undefined : view.data;
  useListAsVisible('writers', path && describePath(path));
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

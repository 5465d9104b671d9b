import './timeline-panel.css';
import { Download, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { Timeline } from '../../../bridge/client/index.js';
import { saveRecording } from '../../recording/files.js';
import { runCommand } from '../../state/actions/commands.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { useWhyUnsupported } from '../../state/store.js';
import { useTimeline } from '../../state/use-timeline.js';
import { describeCause } from '../../values/describe-cause.js';
import { formatCount } from '../../values/format.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { useSize } from '../../widgets/use-size.js';
import { ceilingOf } from './bars.js';
import { HistoryNotes } from './history-notes.js';
import { Strip } from './strip.js';

const BAR_PX = 4;
const BUDGETS = [32, 64, 128, 256, 512, 1024, 2048];

/** A time to two digits, without the exponent that `toPrecision` gives a long one. */
const twoDigits = (ms: number) => (ms < 10 ? ms.toPrecision(2) : Number(ms.toPrecision(2)));

function Memory({ data: { megabytes, budget } }: { data: Timeline }) {
  const used = `${megabytes < 10 ? megabytes.toFixed(1) : Math.round(megabytes)} MB`;
  if (useWhyUnsupported('schedule') !== undefined) return used;
  return (
    <span>
      {used} of{' '}
      <select
        className="link"
        aria-label="Memory for history"
        value={budget}
        onChange={({ target }) => runCommand((game) => game.setBudget(Number(target.value)))}
      >
        {[...new Set([...BUDGETS, budget])]
          .sort((a, b) => a - b)
          .map((size) => (
            <option key={size} value={size}>
              {size} MB
            </option>
          ))}
      </select>
    </span>
  );
}

/** Where in its frame the world is, and what it stopped for. */
function Place() {
  const past = useLive(({ status }) => status?.past);
  const midFrame = useLive(({ status }) => status?.midFrame);
  const stop = useLive(({ status }) => status?.stop);
  const editable = useWhyUnsupported('edit') === undefined;
  if (past) {
    const after = midFrame || past.source !== 'system' ? `After ${describeCause(past)}. ` : '';
    return (
      <span className="past clip" title={past.onlyLooking}>
        {past.source === 'unknown' ? '' : after}
        {past.onlyLooking ?? (editable && 'Resuming or editing here drops all that came later.')}
      </span>
    );
  }
  if (stop?.kind !== 'breakpoint') return null;
  return (
    <span className="stop" role="status">
      <span className="clip">◆ {stop.label}</span>
      {stop.entity !== null && <EntityLink id={stop.entity} />}
      {stop.system !== null && (
        <button type="button" className="link" onClick={() => selectSystem(stop.systemId ?? '')}>
          {stop.system}
        </button>
      )}
    </span>
  );
}

export function TimelinePanel() {
  const ref = useRef<HTMLElement>(null);
  const { width } = useSize(ref);
  const timeline = useTimeline(Math.max(50, Math.min(600, Math.round(width / BAR_PX / 50) * 50)));
  const { data, cursor, start, end, zoom } = timeline;
  const paused = useLive(({ status }) => status?.paused);

  // A seek or a step can take the cursor out of the window, and the window then follows it.
  const follow = useEffectEvent(
    (frame: number) => data && paused && (frame < start - 1 || frame > end + 1) && timeline.centre(),
  );
  useEffect(() => void follow(cursor), [cursor]);

  const saveShown = () => saveRecording({ from: start, to: end });
  return (
    <section ref={ref} className="panel timeline" aria-label="History">
      <div className="panel-bar muted figure">
        <h2>Timeline</h2>
        {data && (
          <>
            <span>
              frames {formatCount(data.first)}–{formatCount(data.last)}
            </span>
            · <Memory data={data} />
            {data.stride > 0 && (
              <span
                className="past"
                title="Recording after each system would take too much of a frame. Steps are still recorded in full."
              >
                · thinned to {data.stride === 1 ? 'one snapshot a frame' : `one snapshot every ${data.stride} frames`}
              </span>
            )}
            {data.bars.length > 0 && (
              <span title="The time that fills the strip's height">· up to {twoDigits(ceilingOf(data))} ms</span>
            )}
          </>
        )}
        <span className="grow" />
        <Place />
        <IconButton label="Zoom out" icon={ZoomOut} onClick={() => zoom(2)} />
        <IconButton label="Zoom in" icon={ZoomIn} onClick={() => zoom(0.5)} />
        <IconButton
          label="Save the frames shown"
          icon={Download}
          title="Save the frames shown as a recording"
          onClick={saveShown}
        />
      </div>
      {data?.fault ? (
        <p className="timeline-fault fault">Nothing is being recorded. {data.fault}</p>
      ) : (
        data && <Strip timeline={timeline} data={data} />
      )}
      {data && <HistoryNotes data={data} />}
    </section>
  );
}

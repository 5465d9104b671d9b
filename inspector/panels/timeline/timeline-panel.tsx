import './timeline-panel.css';
import { Download, ZoomIn, ZoomOut } from 'lucide-react';
import { useRef } from 'react';
import type { Timeline } from '../../../bridge/client/index.js';
import { describeCause } from '../../values/describe-cause.js';
import { formatCount } from '../../values/format.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { SystemName } from '../../widgets/system-name.js';
import { useSize } from '../../widgets/use-size.js';
import { fullHeightMs } from './bars.js';
import { HistoryNotes } from './history-notes.js';
import { Strip } from './strip.js';
import type { TimelineModel } from './use-timeline-model.js';
import { usePositionModel, useTimelineModel } from './use-timeline-model.js';

const BUDGETS = [32, 64, 128, 256, 512, 1024, 2048];

/** A time to two digits, without the exponent that `toPrecision` gives a long one. */
const twoDigits = (ms: number) => (ms < 10 ? ms.toPrecision(2) : Number(ms.toPrecision(2)));

function Memory({ data: { megabytes, budget }, model }: { data: Timeline; model: TimelineModel }) {
  const used = `${megabytes < 10 ? megabytes.toFixed(1) : Math.round(megabytes)} MB`;
  if (!model.canSetBudget) return used;
  return (
    <span>
      {used} of{' '}
      <select
        className="link"
        aria-label="Memory for history"
        value={budget}
        onChange={({ target }) => model.setBudget(Number(target.value))}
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

/** Where in its frame the world is, while that is in the past. */
function PositionInPast() {
  const { past, midFrame, editable } = usePositionModel();
  if (!past) return null;
  const after = midFrame || past.source !== 'system' ? `After ${describeCause(past)}. ` : '';
  return (
    <span className="past clip" title={past.onlyLooking}>
      {past.source === 'unknown' ? '' : after}
      {past.onlyLooking ?? (editable && 'Resuming or editing here drops all that came later.')}
    </span>
  );
}

/** The breakpoint that the world has stopped for. A game's own loop finishes its frame, so its stops are in the past. */
function BreakpointStop() {
  const { stop, selectSystem } = usePositionModel();
  if (stop?.kind !== 'breakpoint') return null;
  return (
    <span className="stop" role="status">
      <span className="clip">◆ {stop.label}</span>
      {stop.entity !== null && <EntityLink id={stop.entity} />}
      {stop.system !== null && (
        <button type="button" className="link" onClick={() => selectSystem(stop.systemId ?? '')}>
          <SystemName id={stop.systemId} name={stop.system} />
        </button>
      )}
    </span>
  );
}

export function TimelinePanel() {
  const ref = useRef<HTMLElement>(null);
  const { width } = useSize(ref);
  const model = useTimelineModel(width);
  const { data, zoom } = model;
  return (
    <section ref={ref} className="panel timeline" aria-label="History">
      <div className="panel-bar muted figure">
        <h2>Timeline</h2>
        {data && (
          <>
            <span>
              frames {formatCount(data.first)}–{formatCount(data.last)}
            </span>
            · <Memory data={data} model={model} />
            {data.stride > 0 && (
              <span
                className="past"
                title="Recording after each system would take too much of a frame. Steps are still recorded in full."
              >
                · thinned to {data.stride === 1 ? 'one snapshot a frame' : `one snapshot every ${data.stride} frames`}
              </span>
            )}
            {data.bars.length > 0 && (
              <span title="The time that fills the strip's height">· up to {twoDigits(fullHeightMs(data))} ms</span>
            )}
          </>
        )}
        <span className="grow" />
        <BreakpointStop />
        <PositionInPast />
        <IconButton label="Zoom out" icon={ZoomOut} onClick={() => zoom(2)} />
        <IconButton label="Zoom in" icon={ZoomIn} onClick={() => zoom(0.5)} />
        <IconButton
          label="Save the frames shown"
          icon={Download}
          title="Save the frames shown as a recording"
          onClick={model.saveShownFrames}
        />
      </div>
      {data?.fault ? (
        <p className="timeline-fault fault">Nothing is being recorded. {data.fault}</p>
      ) : (
        data && <Strip model={model} data={data} />
      )}
      {data && <HistoryNotes data={data} />}
    </section>
  );
}

import './plots-panel.css';
import { X } from 'lucide-react';
import { unpinPlot } from '../../state/actions/plots.js';
import { useLive } from '../../state/live.js';
import { type Pin, useStore } from '../../state/store.js';
import { useTimeline } from '../../state/use-timeline.js';
import { useView } from '../../state/use-view.js';
import { formatValue } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { Plot } from './plot.js';

function PinnedPlot({
  pin,
  timeline: { start, end, frames, cursor },
}: {
  pin: Pin;
  timeline: ReturnType<typeof useTimeline>;
}) {
  const { id, path, label } = pin;
  // The window moves with every frame. The request does so in steps, and reaches a little beyond it.
  const slack = Math.ceil(frames / 4);
  const { data, error } = useView('series', {
    id,
    path,
    to: Math.ceil(end / slack) * slack,
    frames: frames + slack,
    points: 1000,
  });
  const now = useView('series', { id, path, frames: 1 }).data?.values[0];
  const kind = useLive(
    ({ components }) =>
      components.find(({ name }) => name === path[0])?.fields.find(({ name }) => name === path[1])?.kind,
  );
  const isUnwatched = error?.code === 'not-recorded';
  return (
    <section className="pinned" aria-label={label}>
      <header>
        <span className="clip">{label.replace(/ of #[-~\d]+$/, '')}</span>
        {id !== null && <EntityLink id={id} />}
        <span className="grow fault">{isUnwatched ? undefined : error?.message}</span>
        <span className="mono">{typeof now === 'number' ? formatValue(now, kind) : '–'}</span>
        <IconButton label={`Unpin ${label}`} icon={X} onClick={() => unpinPlot(pin)} />
      </header>
      {isUnwatched ? (
        <p className="muted">{error.message}</p>
      ) : (
        <Plot label={label} series={data} start={start} end={end} cursor={cursor} />
      )}
    </section>
  );
}

export function PlotsPanel() {
  const pins = useStore((state) => state.pins);
  const timeline = useTimeline(1);
  if (pins.length === 0)
    return <Empty title="No plots">Click the small plot beside a number in the Entity panel to pin it here.</Empty>;
  return (
    <div className="panel">
      {pins.map((pin) => (
        <PinnedPlot key={pin.label} pin={pin} timeline={timeline} />
      ))}
    </div>
  );
}

import './plots-panel.css';
import { X } from 'lucide-react';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { Plot } from './plot.js';
import type { PlotsModel } from './use-plots-model.js';
import { usePlotModel, usePlotsModel } from './use-plots-model.js';

function PinnedPlot({ pin, model }: { pin: PlotsModel['pins'][number]; model: PlotsModel }) {
  const { id, label } = pin;
  const { start, end, cursor } = model.timeline;
  const { title, series, value, whyNotRecorded, fault } = usePlotModel(pin, model.timeline);
  return (
    <section className="pinned" aria-label={label}>
      <header>
        <span className="clip">{title}</span>
        {id !== null && <EntityLink id={id} />}
        <span className="grow fault">{fault}</span>
        <span className="mono">{value ?? '–'}</span>
        <IconButton label={`Unpin ${label}`} icon={X} onClick={() => model.unpinPlot(pin)} />
      </header>
      {whyNotRecorded !== undefined ? (
        <p className="muted">{whyNotRecorded}</p>
      ) : (
        <Plot label={label} series={series} start={start} end={end} cursor={cursor} scrubTo={model.scrubTo} />
      )}
    </section>
  );
}

export function PlotsPanel() {
  const model = usePlotsModel();
  if (model.pins.length === 0)
    return <Empty title="No plots">Click the small plot beside a number in the Entity panel to pin it here.</Empty>;
  return (
    <div className="panel">
      {model.pins.map((pin) => (
        <PinnedPlot key={pin.label} pin={pin} model={model} />
      ))}
    </div>
  );
}

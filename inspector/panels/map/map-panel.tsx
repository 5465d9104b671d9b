import './map-panel.css';
import { useRef, useState } from 'react';
import { isNumberKind } from '../../../bridge/fields/field-check.js';
import { useLive } from '../../state/live.js';
import { useView } from '../../state/use-view.js';
import { formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { useSize } from '../../widgets/use-size.js';
import { fieldColumns } from '../entities/columns.js';
import { likelyAxes, siblingOf } from './axes.js';
import { boxOf, type Camera, fit } from './camera.js';
import { MapCanvas } from './map-canvas.js';

/** A picture for a game that has none: entities placed by any two numeric fields. */
export function MapPanel() {
  const components = useLive((live) => live.components);
  const fields = fieldColumns(components.filter(({ used }) => used)).filter(
    ({ of }) => of && isNumberKind(of.field.kind) && of.field.kind !== 'color',
  );
  const [chosen, setChosen] = useState<(string | undefined)[]>([]);
  // Until the user pans or zooms, the map keeps everything in view.
  const [own, setOwn] = useState<Camera>();
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);

  const axes = likelyAxes(fields).map((likely, axis) => fields.find(({ key }) => key === chosen[axis]) ?? likely);
  const [x, y] = axes.map((axis) => axis?.sortBy);
  const { data, params } = useView('points', x && y ? { x, y, box: own && boxOf(own, size), packed: true } : null);
  // A 3D game that is played on the ground has all its entities at one height, and is mapped from above.
  const depth = siblingOf(fields, axes[0], 'z');
  const isFlat = data?.extent && data.extent[1] === data.extent[3] && data.extent[0] < data.extent[2];
  const isAnswer = JSON.stringify([params?.x, params?.y]) === JSON.stringify([x, y]);
  if (chosen.length === 0 && own === undefined && depth && isFlat && isAnswer) setChosen([axes[0]?.key, depth.key]);
  const camera = own ?? (data?.extent ? fit(data.extent, size) : undefined);
  const shown = data?.groups.reduce((sum, { ids }) => sum + ids.length, 0) ?? 0;
  return (
    <div className="panel">
      <div className="panel-bar map-bar" hidden={fields.length === 0}>
        {['Across', 'Down'].map((label, axis) => (
          <label key={label} className="check">
            {label}
            <select
              className="text-box"
              value={axes[axis]?.key}
              onChange={({ target }) => {
                setChosen(axes.map((each, i) => (i === axis ? target.value : each?.key)));
                setOwn(undefined);
              }}
            >
              {fields.map(({ key, label: name }) => (
                <option key={key} value={key}>
                  {name}
                </option>
              ))}
            </select>
          </label>
        ))}
        <span className="grow muted figure clip">
          {data &&
            (shown < data.total
              ? `a sample of ${formatCount(shown)} of ${formatCount(data.total)}`
              : `${formatCount(shown)} in view`)}
        </span>
        <button type="button" className="button" disabled={own === undefined} onClick={() => setOwn(undefined)}>
          Fit
        </button>
      </div>
      <div ref={area} className="map-area">
        {camera && data ? (
          <MapCanvas groups={data.groups} camera={camera} size={size} move={setOwn} />
        ) : (
          <Empty>
            {fields.length === 0
              ? 'Any two numeric fields can be mapped here. This world has none yet.'
              : 'Entities that have both fields show here as dots.'}
          </Empty>
        )}
      </div>
    </div>
  );
}

import './map-panel.css';
import { useRef } from 'react';
import { formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { useSize } from '../../widgets/use-size.js';
import { MapCanvas } from './map-canvas.js';
import { useMapModel } from './use-map-model.js';

/** A picture for a game that has none: entities placed by any two numeric fields. */
export function MapPanel() {
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const model = useMapModel(size);
  const { fields, axes, data, shownCount, camera } = model;
  return (
    <div className="panel">
      <div className="panel-bar map-bar" hidden={fields.length === 0}>
        {['Across', 'Down'].map((label, axis) => (
          <label key={label} className="check">
            {label}
            <select
              className="text-box"
              value={axes[axis]?.key}
              onChange={({ target }) => model.chooseField(axis, target.value)}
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
            (shownCount < data.total
              ? `a sample of ${formatCount(shownCount)} of ${formatCount(data.total)}`
              : `${formatCount(shownCount)} in view`)}
        </span>
        <button type="button" className="button" disabled={model.isFitted} onClick={model.fitAll}>
          Fit
        </button>
      </div>
      <div ref={area} className="map-area">
        {camera && data ? (
          <MapCanvas
            groups={data.groups}
            camera={camera}
            size={size}
            selected={model.selected}
            move={model.moveCamera}
            select={model.selectEntity}
          />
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

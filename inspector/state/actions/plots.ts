import { pathText } from '../../../bridge/fields/lookup.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import type { PathKey } from '../../../bridge/protocol/views.js';
import { useLive } from '../live.js';
import type { Pin } from '../store.js';
import { setState } from '../store.js';

/** Adds a field to the Plots panel, and brings that to the front. With a null id, the path starts at a resource. */
export function pinPlot(id: string | null, path: PathKey[]): void {
  const label = `${pathText(useLive.getState().components, path)}${id === null ? '' : ` of ${entityText(id)}`}`;
  setState(({ pins }) => ({
    pins: [...pins.filter((other) => other.label !== label), { id, path, label }],
    reveal: { panel: 'plots' },
  }));
}

export const unpinPlot = (pin: Pin) => setState(({ pins }) => ({ pins: pins.filter((other) => other !== pin) }));

import type { SystemInfo } from '../../../bridge/client/index.js';
import { useLive } from '../../state/live.js';
import { useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';

/** The systems by phase, in run order, with the one selected and the one that runs next. */
export function useSystems() {
  const systems = useView('systems', {}).data;
  const selectedId = useStore((state) => state.system);
  const next = useLive(({ status }) => status?.next);
  const phases = new Map<string, SystemInfo[]>();
  for (const system of systems ?? []) phases.set(system.phase, [...(phases.get(system.phase) ?? []), system]);
  const times = (systems ?? []).map(({ enabled, ms }) => (enabled ? (ms ?? 0) : 0));
  return {
    isEmpty: systems?.length === 0,
    phases: [...phases],
    selected: systems?.find(({ id }) => id === selectedId),
    next,
    slowest: times.reduce((a, b) => Math.max(a, b), 0),
    total: times.reduce((a, b) => a + b, 0),
  };
}

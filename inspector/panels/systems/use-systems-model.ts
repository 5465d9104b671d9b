import type { SystemInfo } from '../../../bridge/client/index.js';
import { systemLabel } from '../../../bridge/protocol/system-names.js';
import { runCommand } from '../../state/actions/commands.js';
import { showChanges } from '../../state/actions/history.js';
import { revealPanel } from '../../state/actions/layout.js';
import { showQuery } from '../../state/actions/queries.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { isFound, useStore, useWhyUnsupported } from '../../state/store.js';
import { useFoundSystems } from '../../state/systems/found-systems.js';
import { useView } from '../../state/use-view.js';

/** The systems by phase, in run order, with the one selected and the one that runs next. */
export function useSystemsModel() {
  const systems = useView('systems', {}).data;
  const selectedId = useStore((state) => state.system);
  const next = useLive(({ status }) => status?.next);
  const whyNoControl = useWhyUnsupported('schedule');
  const phases = new Map<string, SystemInfo[]>();
  for (const system of systems ?? []) phases.set(system.phase, [...(phases.get(system.phase) ?? []), system]);
  const times = (systems ?? []).map(({ enabled, ms }) => (enabled ? (ms ?? 0) : 0));
  return {
    isEmpty: systems?.length === 0,
    all: systems ?? [],
    phases: [...phases],
    selected: systems?.find(({ id }) => id === selectedId),
    next,
    slowest: times.reduce((a, b) => Math.max(a, b), 0),
    total: times.reduce((a, b) => a + b, 0),
    whyNoControl,
    selectSystem,
    setEnabled: (id: string, enabled: boolean) => runCommand((game) => game.setSystemEnabled(id, enabled)),
  };
}

export type SystemsModel = ReturnType<typeof useSystemsModel>;

/** Why a world has no systems. */
export function useNoSystemsModel() {
  const wereLookedFor = useStore(({ world }) => isFound(world?.game));
  const isNative = useStore(({ world }) => world?.game.info.engine === 'tickscope');
  const report = useView('found', wereLookedFor ? {} : null).data;
  return {
    wereLookedFor: wereLookedFor && !isNative,
    isMissing: Boolean(report?.missing.length),
    whyNoControl: useWhyUnsupported('schedule'),
    showFound: () => revealPanel('found'),
  };
}

/** Overrules the guess of whether a system runs while paused, or with null goes back to it. */
export function useWhilePausedModel({ id }: SystemInfo) {
  return {
    whyNoControl: useWhyUnsupported('schedule'),
    choose: (always: boolean | null) => runCommand((game) => game.setSystemAlways(id, always)),
  };
}

/** What can be done with the selected system. */
export function useSystemDetailsModel(id: string) {
  const isSolo = useLive(({ status }) => status?.solo === id);
  const clockResolution = useLive(({ status }) => status?.resolution ?? 0);
  const canControl = useWhyUnsupported('schedule') === undefined;
  return {
    isSolo,
    clockResolution,
    canControl,
    showQuery,
    toggleSolo: () => runCommand((game) => game.solo(isSolo ? null : id)),
    runOnce: () => runCommand((game) => game.runOnce(id)),
    breakBefore: () =>
      runCommand(async (game) => {
        revealPanel('breakpoints');
        await game.addBreakpoint({ kind: 'system', system: id });
      }),
  };
}

export type SystemDetailsModel = ReturnType<typeof useSystemDetailsModel>;

/** How many changes a system made in the current frame. `count` is undefined where history does not say. */
export function useLastRunModel(system: SystemInfo) {
  const { id } = system;
  const name = systemLabel(system, useFoundSystems());
  const hasHistory = useWhyUnsupported('history') === undefined;
  const { data, error } = useView('changes', hasHistory ? { system: id, limit: 0 } : null);
  return {
    count: error ? undefined : data?.groups.reduce((sum, { count }) => sum + count, 0),
    showChanges: () => showChanges({ kind: 'system', id, name }),
  };
}

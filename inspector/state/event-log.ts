import { useEffect } from 'react';
import { create } from 'zustand';
import type { WorldEvent } from '../../bridge/client/index.js';
import type { EventBatch } from '../../bridge/client/results.js';
import { showError } from './actions/notices.js';
import { useGame, useStore } from './store.js';

const MAX_EVENTS = 5000;

export interface Log {
  /** Newest first. */
  readonly events: readonly (WorldEvent & { serial: number })[];
  readonly counts: ReadonlyMap<string, number>;
  /** How many events came in bursts too large to list. They are still counted. */
  readonly omitted: number;
}

const EMPTY: Log = { events: [], counts: new Map(), omitted: 0 };

function append(before: Log, batch: EventBatch): Log {
  const last = before.events[0]?.serial ?? 0;
  const added = batch.events.map((event, i) => ({ ...event, serial: last + i + 1 })).reverse();
  const counts = new Map(before.counts);
  for (const [kind, count] of Object.entries(batch.counts)) counts.set(kind, (counts.get(kind) ?? 0) + count);
  return { events: [...added, ...before.events].slice(0, MAX_EVENTS), counts, omitted: before.omitted + batch.omitted };
}

/** What the panel shows. It is kept while the panel is hidden, and dropped when the game starts again. */
interface LogState {
  readonly run: string | undefined;
  readonly live: Log;
  readonly frozen: Log | undefined;
  readonly filter: string;
}

const INITIAL: LogState = { run: undefined, live: EMPTY, frozen: undefined, filter: '' };

const useLogStore = create(() => INITIAL);

const addBatch = (batch: EventBatch) => useLogStore.setState(({ live }) => ({ live: append(live, batch) }));

export const filterEvents = (filter: string) => useLogStore.setState({ filter });

export const toggleFrozen = () => useLogStore.setState(({ live, frozen }) => ({ frozen: frozen ? undefined : live }));

export const clearEvents = () => useLogStore.setState({ live: EMPTY, frozen: undefined });

/** The world's events and the matches of the user's monitors. They are collected only while the panel is in front. */
export function useEventLog(): LogState {
  const game = useGame();
  const run = game?.info.id;
  const monitors = useStore((state) => state.monitors);
  useEffect(() => {
    if (useLogStore.getState().run !== run) useLogStore.setState({ ...INITIAL, run });
    return game?.subscribe('events', {}, addBatch, showError);
  }, [game, run]);
  useEffect(() => {
    const stops = monitors.map((query) => game?.subscribe('monitor', { query }, addBatch, showError));
    return () => {
      for (const stop of stops) stop?.();
    };
  }, [game, monitors]);
  return useLogStore((state) => (state.run === run ? state : INITIAL));
}

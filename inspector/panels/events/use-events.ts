import { useEffect, useState } from 'react';
import type { WorldEvent } from '../../../bridge/client/index.js';
import type { EventBatch } from '../../../bridge/client/results.js';
import { notify, useGame, useStore } from '../../state/store.js';

const KEPT = 5000;

export interface Log {
  /** Newest first. */
  readonly events: readonly (WorldEvent & { serial: number })[];
  readonly counts: ReadonlyMap<string, number>;
  /** Events of bursts, which are counted but not listed. */
  readonly omitted: number;
}

const EMPTY: Log = { events: [], counts: new Map(), omitted: 0 };

function append(before: Log, batch: EventBatch): Log {
  const last = before.events[0]?.serial ?? 0;
  const fresh = batch.events.map((event, i) => ({ ...event, serial: last + i + 1 })).reverse();
  const counts = new Map(before.counts);
  for (const [kind, count] of Object.entries(batch.counts)) counts.set(kind, (counts.get(kind) ?? 0) + count);
  return { events: [...fresh, ...before.events].slice(0, KEPT), counts, omitted: before.omitted + batch.omitted };
}

/** The changes to the world, and what the user's monitors have seen, since the panel came to the front. */
export function useEvents(): { log: Log; clear(): void } {
  const game = useGame();
  const monitors = useStore((state) => state.monitors);
  const [log, setLog] = useState(EMPTY);
  useEffect(() => game?.subscribe('events', {}, (batch) => setLog((before) => append(before, batch)), notify), [game]);
  useEffect(() => {
    const stops = monitors.map((query) =>
      game?.subscribe('monitor', { query }, (batch) => setLog((before) => append(before, batch)), notify),
    );
    return () => {
      for (const stop of stops) stop?.();
    };
  }, [game, monitors]);
  return { log, clear: () => setLog(EMPTY) };
}

import { useEffect, useState } from 'react';
import type { WorldEvent } from '../../../bridge/client/index.js';
import { notify, useGame } from '../../state/store.js';

const KEPT = 2000;

interface Log {
  /** Newest first. */
  readonly events: readonly (WorldEvent & { serial: number })[];
  readonly counts: ReadonlyMap<string, number>;
  /** Events of bursts, which are counted but not listed. */
  readonly omitted: number;
}

/** The changes to the world since the panel came to the front. */
export function useEvents(): Log {
  const game = useGame();
  const [log, setLog] = useState<Log>({ events: [], counts: new Map(), omitted: 0 });
  useEffect(
    () =>
      game?.subscribe(
        'events',
        {},
        (batch) =>
          setLog((before) => {
            const last = before.events[0]?.serial ?? 0;
            const fresh = batch.events.map((event, i) => ({ ...event, serial: last + i + 1 })).reverse();
            const counts = new Map(before.counts);
            for (const [kind, count] of Object.entries(batch.counts)) counts.set(kind, (counts.get(kind) ?? 0) + count);
            return {
              events: [...fresh, ...before.events].slice(0, KEPT),
              counts,
              omitted: before.omitted + batch.omitted,
            };
          }),
        notify,
      ),
    [game],
  );
  return log;
}

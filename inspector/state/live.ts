import { create } from 'zustand';
import type { ComponentInfo, Status } from '../../bridge/client/index.js';
import { notify, useStore } from './store.js';

/** How long a beat lasts while the game runs. */
const BEAT_MS = 400;

/** What every panel needs of the world on show. */
interface Live {
  status: Status | undefined;
  components: readonly ComponentInfo[];
  /** Goes up with time while the game runs, and with each step while it is paused. Changed values stay marked for a beat. */
  beat: number;
}

export const useLive = create<Live>(() => ({ status: undefined, components: [], beat: 0 }));

/** Keeps `useLive` filled from whichever world is on show, and empty when none is. */
export function followWorld(): void {
  let stops: (() => void)[] = [];
  let beatStart = 0;
  const takeStatus = (status: Status) => {
    const { status: before, beat } = useLive.getState();
    const stepped = before?.paused && (status.frame !== before.frame || status.next !== before.next);
    const due = !status.paused && performance.now() - beatStart > BEAT_MS;
    if (due) beatStart = performance.now();
    useLive.setState({ status, beat: beat + (stepped ? 2 : due ? 1 : 0) });
  };
  useStore.subscribe(({ world }, before) => {
    if (world?.game === before.world?.game) return;
    for (const stop of stops) stop();
    useLive.setState({ status: undefined, components: [] });
    stops = world
      ? [
          world.game.subscribe('status', {}, takeStatus, notify),
          world.game.subscribe('components', {}, (components) => useLive.setState({ components }), notify),
        ]
      : [];
  });
}

import { type KeyboardEvent, useEffect, useEffectEvent } from 'react';
import { saveRecording } from '../../recording/files.js';
import { runCommand } from '../../state/actions/commands.js';
import { showMessage } from '../../state/actions/notices.js';
import { goToMoment, goToPresent, scrubTo, seekBy } from '../../state/actions/playback.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { isFound, useStore, useWhyUnsupported } from '../../state/store.js';
import { useTimeline } from '../../state/use-timeline.js';

const BAR_PX = 4;

/** History as bars for a strip that is `width` pixels wide, and the ways to move through it. */
export function useTimelineModel(width: number) {
  // The number of bars goes in steps of 50, so that resizing the panel does not ask the game again for each pixel.
  const timeline = useTimeline(Math.max(50, Math.min(600, Math.round(width / BAR_PX / 50) * 50)));
  const { data, cursor, start, end, zoom } = timeline;
  const paused = useLive(({ status }) => status?.paused);
  const isPast = useLive(({ status }) => Boolean(status?.past));
  const canSetBudget = useWhyUnsupported('schedule') === undefined;

  // A seek or a step can take the cursor out of the frames shown, which then follow it.
  const keepInView = useEffectEvent(
    (frame: number) => data && paused && (frame < start - 1 || frame > end + 1) && timeline.centre(),
  );
  useEffect(() => void keepInView(cursor), [cursor]);

  const onKeyDown = (event: KeyboardEvent) => {
    const unit = event.shiftKey ? 'system' : 'frame';
    const by = (count: number) => () => seekBy(count, unit);
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: by(-1),
      ArrowRight: by(1),
      PageDown: by(-60),
      PageUp: by(60),
      Home: () => scrubTo(0),
      End: goToPresent,
      '+': () => zoom(0.5),
      '=': () => zoom(0.5),
      '-': () => zoom(2),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  };
  return {
    ...timeline,
    isPast,
    canSetBudget,
    scrubTo,
    goToMoment,
    onKeyDown,
    setBudget: (megabytes: number) => runCommand((game) => game.setBudget(megabytes)),
    saveShownFrames: () => saveRecording({ from: start, to: end }),
  };
}

export type TimelineModel = ReturnType<typeof useTimelineModel>;

/** Where in its frame the world is, and what it stopped for. */
export function usePositionModel() {
  const past = useLive(({ status }) => status?.past);
  const midFrame = useLive(({ status }) => status?.midFrame);
  const stop = useLive(({ status }) => status?.stop);
  const editable = useWhyUnsupported('edit') === undefined;
  return { past, midFrame, stop, editable, selectSystem };
}

/** What the latest rewind could not put back, as one line, and where the game gives the options of history. */
export function useHistoryNotesModel() {
  const leftOut = useLive(({ status }) => status?.past?.leftOut?.join('; '));
  const optionsGoTo = useStore(({ world }) => (isFound(world?.game) ? 'the options of auto' : 'inspect()'));
  return { leftOut, optionsGoTo, showInFull: showMessage };
}

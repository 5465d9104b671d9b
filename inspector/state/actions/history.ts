import type { Span } from '../store.js';
import { setState, useStore } from '../store.js';

/** Chooses what the Changes panel compares. */
export const chooseSpan = (span: Span) => setState({ span });

/** Like `chooseSpan`, and brings the Changes panel to the front. */
export const showChanges = (span: Span) => setState({ span, reveal: { panel: 'changes' } });

/** Has the timeline and the plots show `frames` frames that end at `to`, or without it at the newest frame. */
export const showFrames = (frames: number, to?: number) => setState({ timelineRange: { frames, to } });

/** Keeps the timeline's zoom, and has it end at the newest frame again. */
export const scrollToNewestFrame = () => showFrames(useStore.getState().timelineRange.frames);

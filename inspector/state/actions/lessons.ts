import type { Checkpoint } from '../saved/saved-format.js';
import { setState } from '../store.js';
import { pickWorld } from './worlds.js';

/** A lesson zooms the timeline in to this many frames, so that a single stepped frame can be seen. */
const LESSON_TIMELINE_FRAMES = 120;

/** Loads a page in the Game panel with `query` in the query bar, as entering and leaving a lesson both do. */
export const switchPage = (gamePage: string, query = '') => setState({ gamePage, query, sort: undefined });

/** Shows a new run of a lesson's world, with an empty query and the timeline zoomed in. */
export function showLessonWorld(id: string): void {
  pickWorld(id);
  setState({ query: '', sort: undefined, timelineRange: { frames: LESSON_TIMELINE_FRAMES, to: undefined } });
}

/** Puts the query, the selection and the monitors back as they were at a checkpoint. */
export const restoreChoices = ({ query, entity, monitors }: Checkpoint) => setState({ query, entity, monitors });

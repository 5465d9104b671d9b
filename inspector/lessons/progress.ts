import type { Game } from '../../bridge/client/index.js';
import { restoreChoices } from '../state/actions/lessons.js';
import { saveLessonProgress, useSaved } from '../state/saved/saved.js';
import type { Checkpoint, LessonProgress } from '../state/saved/saved-format.js';
import { useStore } from '../state/store.js';
import type { Lesson } from './lesson-format.js';

/** What is remembered of a lesson. A checkpoint from before the lesson was edited is left out. */
export function progressOf({ id, revision }: Lesson, all = useSaved.getState().lessons): LessonProgress {
  const { finished = false, checkpoint } = all?.find((each) => each.id === id) ?? {};
  return { id, finished, checkpoint: checkpoint?.revision === revision ? checkpoint : undefined };
}

/** Changes what is remembered of one lesson. */
export function updateProgress(lesson: Lesson, change: Partial<LessonProgress>): void {
  saveLessonProgress({ ...progressOf(lesson), ...change });
}

/**
 * Saves what a later visit needs to begin at `step`. Gives undefined in the past and in the middle of a frame, since a
 * world file cannot hold those, and for a step that needs history.
 */
export async function takeCheckpoint(lesson: Lesson, step: number, game: Game): Promise<Checkpoint | undefined> {
  const { past, midFrame, paused } = await game.status();
  if (past || midFrame || lesson.steps[step].needsHistory) return undefined;
  const [file, systems] = await Promise.all([game.saveWorld(), game.systems()]);
  const { query, entity, monitors } = useStore.getState();
  return {
    revision: lesson.revision,
    step,
    world: new TextDecoder().decode(file),
    systems: systems.map(({ name, enabled }) => [name, enabled]),
    paused,
    query,
    entity,
    monitors: [...monitors],
  };
}

/** Puts a fresh run of a lesson's world, and the dashboard, as they were at a checkpoint. */
export async function restoreCheckpoint(checkpoint: Checkpoint, game: Game): Promise<void> {
  const { world, systems, paused } = checkpoint;
  await game.loadWorld(world);
  for (const [name, enabled] of systems) await game.setSystemEnabled(name, enabled);
  await (paused ? game.pause() : game.resume());
  restoreChoices(checkpoint);
}

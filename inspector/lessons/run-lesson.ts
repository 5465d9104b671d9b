import type { Game } from '../../bridge/client/index.js';
import { revealPanel } from '../state/actions/layout.js';
import { beginStep, noteFailedCheck } from '../state/lessons/current-step.js';
import { useStore } from '../state/store.js';
import { visible } from '../state/visible.js';
import { isCheckMet } from './checks.js';
import type { Lesson } from './lesson-format.js';
import { progressOf, restoreCheckpoint, takeCheckpoint, updateProgress } from './progress.js';

const CHECK_INTERVAL_MS = 50;

/**
 * Restores the saved checkpoint, and gives the step to begin at. If the world refuses the checkpoint, that is step 0.
 */
async function restoreProgress(lesson: Lesson, game: Game): Promise<number> {
  const { checkpoint } = progressOf(lesson);
  if (checkpoint === undefined || checkpoint.step >= lesson.steps.length) return 0;
  return restoreCheckpoint(checkpoint, game).then(
    () => checkpoint.step,
    () => 0,
  );
}

async function isStepMet(lesson: Lesson, index: number, game: Game): Promise<boolean> {
  const { world, query, entity, system, monitors } = useStore.getState();
  // While another world is shown, the selection and the query are not this lesson's.
  if (world?.game !== game) return false;
  const dashboard = { query, entity, system, monitors, ...visible };
  const results = lesson.steps[index].checks.map((check, i) =>
    isCheckMet(check, game, dashboard).catch(({ message }: Error) => {
      throw new Error(`Cannot check steps[${index}].checks[${i}] of the lesson "${lesson.id}": ${message}`);
    }),
  );
  return (await Promise.all(results)).every(Boolean);
}

/** Runs a lesson on one run of its world until `signal` is aborted. A step is completed once all its checks are met. */
export async function runLesson(lesson: Lesson, game: Game, signal: AbortSignal): Promise<void> {
  let done = await restoreProgress(lesson, game);
  const showStep = () => {
    beginStep(done);
    for (const panel of lesson.steps[done]?.show ?? []) revealPanel(panel);
  };
  const completeStep = async () => {
    const finished = done + 1 === lesson.steps.length;
    const checkpoint = finished ? undefined : await takeCheckpoint(lesson, done + 1, game).catch(() => undefined);
    if (signal.aborted) return;
    if (finished) updateProgress(lesson, { finished, checkpoint });
    else if (checkpoint) updateProgress(lesson, { checkpoint });
    done++;
    showStep();
  };

  if (!signal.aborted) showStep();
  while (!signal.aborted && done < lesson.steps.length) {
    // Waiting first also lets the step's panels come to the front.
    await new Promise((resolve) => setTimeout(resolve, CHECK_INTERVAL_MS));
    const result = await isStepMet(lesson, done, game).catch((error: Error) => error);
    if (signal.aborted) return;
    if (result === true) await completeStep();
    else noteFailedCheck(result ? result.message : undefined);
  }
}

import type { Game } from '../../bridge/client/index.js';
import { revealPanel } from '../state/actions/layout.js';
import { beginStep, noteFailedCheck } from '../state/lessons/current-step.js';
import { useStore } from '../state/store.js';
import { onShow } from '../state/visible.js';
import { holds } from './checks.js';
import type { Lesson } from './lesson-format.js';
import { progressOf, remember, restoreCheckpoint, takeCheckpoint } from './progress.js';

const LOOK_EVERY_MS = 50;

/** The step to begin at. A checkpoint that the world refuses costs the learner their place, and no more. */
async function resume(lesson: Lesson, game: Game): Promise<number> {
  const { checkpoint } = progressOf(lesson);
  if (checkpoint === undefined || checkpoint.step >= lesson.steps.length) return 0;
  return restoreCheckpoint(checkpoint, game).then(
    () => checkpoint.step,
    () => 0,
  );
}

async function isMet(lesson: Lesson, index: number, game: Game): Promise<boolean> {
  const { world, query, entity, system, monitors } = useStore.getState();
  // A selection in another world says nothing of this one.
  if (world?.game !== game) return false;
  const desk = { query, entity, system, monitors, ...onShow };
  const results = lesson.steps[index].checks.map((check, i) =>
    holds(check, game, desk).catch(({ message }: Error) => {
      throw new Error(`Cannot check steps[${index}].checks[${i}] of the lesson "${lesson.id}": ${message}`);
    }),
  );
  return (await Promise.all(results)).every(Boolean);
}

/** Leads through a lesson on one run of its world, ticking each step when its checks hold, until `signal` is aborted. */
export async function attempt(lesson: Lesson, game: Game, signal: AbortSignal): Promise<void> {
  let done = await resume(lesson, game);
  const begin = () => {
    beginStep(done);
    for (const panel of lesson.steps[done]?.show ?? []) revealPanel(panel);
  };
  const tick = async () => {
    const finished = done + 1 === lesson.steps.length;
    const checkpoint = finished ? undefined : await takeCheckpoint(lesson, done + 1, game).catch(() => undefined);
    if (signal.aborted) return;
    if (finished) remember(lesson, { finished, checkpoint });
    else if (checkpoint) remember(lesson, { checkpoint });
    done++;
    begin();
  };

  if (!signal.aborted) begin();
  while (!signal.aborted && done < lesson.steps.length) {
    // Waiting first also lets the step's panels come to the front.
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
    const verdict = await isMet(lesson, done, game).catch((error: Error) => error);
    if (signal.aborted) return;
    if (verdict === true) await tick();
    else noteFailedCheck(verdict ? verdict.message : undefined);
  }
}

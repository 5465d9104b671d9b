import type { Game } from '../../bridge/client/index.js';
import { reloadGamePage, setPicking } from '../state/actions/game-page.js';
import { showLessonWorld, switchPage } from '../state/actions/lessons.js';
import { forgetWorld } from '../state/actions/worlds.js';
import { loadCatalogue, useCatalogue } from '../state/lessons/catalogue.js';
import { clearCurrentStep } from '../state/lessons/current-step.js';
import { useStore } from '../state/store.js';
import type { Lesson } from './lesson-format.js';
import { lessonOfPage, openLessonId, pageOfLesson } from './lesson-page.js';
import { updateProgress } from './progress.js';
import { runLesson } from './run-lesson.js';

/** What the dashboard showed before the first lesson was opened. */
let beforeLessons = { gamePage: '', query: '' };

let running: { game: Game; controller: AbortController } | undefined;

/** Shows a lesson's world in the Game panel, and goes on from where the learner was. */
export function openLesson({ id }: Lesson): void {
  const { gamePage, movedPage, query } = useStore.getState();
  if (openLessonId() === undefined) beforeLessons = { gamePage: movedPage ?? gamePage, query };
  switchPage(pageOfLesson(id));
}

/** Goes back to what the Game panel showed before. */
export const leaveLesson = () => switchPage(beforeLessons.gamePage, beforeLessons.query);

/** Begins the open lesson again, on a fresh world. Having finished it before is still remembered. */
export function restartLesson(lesson: Lesson): void {
  running?.controller.abort();
  clearCurrentStep();
  updateProgress(lesson, { checkpoint: undefined });
  reloadGamePage();
}

/** Starts the open lesson once its world has connected, and stops the one that ran on an earlier world. */
function runOpenLesson(): void {
  const id = openLessonId();
  const lesson = useCatalogue.getState().lessons?.find((each) => each.id === id);
  const { worlds } = useStore.getState();
  const game =
    lesson && worlds.find(({ game, via }) => via === 'postMessage' && game.info.name === `lesson-${id}`)?.game;
  if (game === running?.game) return;
  running?.controller.abort();
  clearCurrentStep();
  running = game && { game, controller: new AbortController() };
  if (lesson === undefined || running === undefined) return;
  const { signal } = running.controller;
  showLessonWorld(running.game.info.id);
  void runLesson(lesson, running.game, signal);
}

/** Runs the open lesson each time its world starts, whether or not the Lesson panel is in front. */
export function startLessons(): void {
  const onPageChange = () => {
    const isOpen = openLessonId() !== undefined;
    // A lesson's game does not use the mouse, so a click in it can always select an entity.
    setPicking(isOpen);
    if (isOpen) void loadCatalogue();
    runOpenLesson();
  };
  onPageChange();
  useCatalogue.subscribe(runOpenLesson);
  useStore.subscribe(({ gamePage, worlds }, before) => {
    if (gamePage !== before.gamePage) onPageChange();
    // The world of a lesson that was left is not coming back, so it must not be waited for.
    if (lessonOfPage(before.gamePage) !== undefined && lessonOfPage(gamePage) === undefined) forgetWorld();
    // `updateWorlds` chooses a world right after this change, and would overwrite a choice made now.
    if (worlds !== before.worlds) queueMicrotask(runOpenLesson);
  });
}

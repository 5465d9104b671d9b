import type { Game } from '../../bridge/client/index.js';
import { reloadGamePage, setPicking } from '../state/actions/game-page.js';
import { showLessonWorld, switchPage } from '../state/actions/lessons.js';
import { forgetWorld } from '../state/actions/worlds.js';
import { loadCatalogue, useCatalogue } from '../state/lessons/catalogue.js';
import { clearCurrentStep } from '../state/lessons/current-step.js';
import { useStore } from '../state/store.js';
import type { Lesson } from './lesson-format.js';
import { lessonOfPage, openLessonId, pageOfLesson } from './lesson-page.js';
import { remember } from './progress.js';
import { attempt } from './run-lesson.js';

/** What the dashboard showed before the first lesson was opened. */
let earlier = { gamePage: '', query: '' };

let running: { game: Game; controller: AbortController } | undefined;

/** Shows a lesson's world in the Game panel, and goes on from where the learner was. */
export function openLesson({ id }: Lesson): void {
  const { gamePage, movedPage, query } = useStore.getState();
  if (openLessonId() === undefined) earlier = { gamePage: movedPage ?? gamePage, query };
  switchPage(pageOfLesson(id));
}

/** Goes back to what the Game panel showed before. */
export const leaveLesson = () => switchPage(earlier.gamePage, earlier.query);

/** Begins the open lesson again, on a fresh world. Having finished it before is still remembered. */
export function restartLesson(lesson: Lesson): void {
  running?.controller.abort();
  clearCurrentStep();
  remember(lesson, { checkpoint: undefined });
  reloadGamePage();
}

function follow(): void {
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
  void attempt(lesson, running.game, signal);
}

/** Makes an attempt at the open lesson on each run of its world, whether or not the Lesson panel is in front. */
export function followLessons(): void {
  const onPage = () => {
    const isOpen = openLessonId() !== undefined;
    // A lesson's picture takes no input of its own, so a click in it can always select.
    setPicking(isOpen);
    if (isOpen) void loadCatalogue();
    follow();
  };
  onPage();
  useCatalogue.subscribe(follow);
  useStore.subscribe(({ gamePage, worlds }, before) => {
    if (gamePage !== before.gamePage) onPage();
    // The world of a lesson that was left is not coming back, so it must not be waited for.
    if (lessonOfPage(before.gamePage) !== undefined && lessonOfPage(gamePage) === undefined) forgetWorld();
    // The dashboard makes its own choice among new worlds first, and would undo one made in the middle of that.
    if (worlds !== before.worlds) queueMicrotask(follow);
  });
}

import type { SyntheticEvent } from 'react';
import { useEffect } from 'react';
import type { Lesson } from '../../lessons/lesson-format.js';
import { useOpenLessonId } from '../../lessons/lesson-page.js';
import { leaveLesson, openLesson, restartLesson } from '../../lessons/open-lesson.js';
import { progressOf } from '../../lessons/progress.js';
import { loadCatalogue, useCatalogue } from '../../state/lessons/catalogue.js';
import { useCurrentStep } from '../../state/lessons/current-step.js';
import { openMenu } from '../../state/overlay.js';
import { forgetLessonProgress, useSaved } from '../../state/saved/saved.js';

const CONFIRMATION = [
  { label: 'Keep my progress', run: () => {} },
  { label: 'Forget all progress', run: forgetLessonProgress },
];

function openLessonMenu(event: SyntheticEvent): void {
  const items = (useCatalogue.getState().lessons ?? []).map((lesson, i) => ({
    label: `${i + 1}. ${lesson.title}`,
    hint: progressOf(lesson).finished ? 'finished' : undefined,
    run: () => openLesson(lesson),
  }));
  openMenu('Go to a lesson', items, event);
}

/** The lessons, which it loads, and the `index` among them of the one that the address names. That is -1 for none. */
export function useLessonModel() {
  const { lessons, fault } = useCatalogue();
  const id = useOpenLessonId();
  useEffect(() => void loadCatalogue(), []);
  return { lessons, fault, id, index: lessons?.findIndex((lesson) => lesson.id === id) ?? -1, loadCatalogue };
}

/** Each lesson with the learner's progress in it. */
export function useLessonListModel(lessons: readonly Lesson[]) {
  const saved = useSaved((state) => state.lessons);
  const entries = lessons.map((lesson) => ({ lesson, ...progressOf(lesson, saved) }));
  return {
    entries,
    finishedCount: entries.filter(({ finished }) => finished).length,
    hasProgress: Boolean(saved?.length),
    openLesson,
    askToReset: (event: SyntheticEvent) => openMenu('Reset progress', CONFIRMATION, event),
  };
}

/** How far the open lesson has come, and the regions of its source that the current step is about. */
export function useOpenLessonModel(lesson: Lesson, next: Lesson | undefined) {
  const done = useCurrentStep((state) => state.done);
  const { steps } = lesson;
  return {
    done,
    lastDone: done ? steps[done - 1] : undefined,
    regions: steps[Math.min(done ?? 0, steps.length - 1)].source,
    restart: () => restartLesson(lesson),
    goOn: () => (next ? openLesson(next) : leaveLesson()),
    openLessonMenu,
    leaveLesson,
  };
}

/** The outcome of checking the current step, which changes with each check. */
export function useStepChecksModel() {
  const { failedChecks, fault } = useCurrentStep();
  return { failedChecks, fault };
}

import { DEMO_PAGE } from '../state/site.js';
import { useStore } from '../state/store.js';

const PREFIX = `${DEMO_PAGE}?lesson=`;

/**
 * The Game panel's page for a lesson. A lesson is open whenever that page is loaded, so the dashboard's address also
 * records the open lesson.
 */
export const pageOfLesson = (id: string) => `${PREFIX}${id}`;

/** The id of the lesson that a page runs, if it runs one. */
export const lessonOfPage = (page: string) => (page.startsWith(PREFIX) ? page.slice(PREFIX.length) : undefined);

/** The id of the lesson that is open. */
export const openLessonId = () => lessonOfPage(useStore.getState().gamePage);

/** Like `openLessonId`, for a component. */
export const useOpenLessonId = () => useStore(({ gamePage }) => lessonOfPage(gamePage));

import { create } from 'zustand';
import type { Lesson } from '../../lessons/lesson-format.js';
import { readLessons } from '../../lessons/read-lesson.js';
import { DEMO_PAGE } from '../site.js';

/** The lessons once they are loaded, or why they could not be. */
export const useCatalogue = create<{ lessons?: readonly Lesson[]; fault?: string }>(() => ({}));

let loading: Promise<void> | undefined;

async function load(): Promise<void> {
  try {
    const response = await fetch(`${DEMO_PAGE}lessons.json`, { cache: 'no-cache' });
    if (!response.ok) throw new Error(`${DEMO_PAGE}lessons.json gave the status ${response.status}.`);
    useCatalogue.setState({ lessons: readLessons(await response.json()), fault: undefined });
  } catch (error) {
    loading = undefined;
    useCatalogue.setState({ fault: (error as Error).message });
  }
}

/** Fetches the lessons from beside the demo page, unless that is done or under way. After a failure it tries again. */
export function loadCatalogue(): Promise<void> {
  loading ??= load();
  return loading;
}

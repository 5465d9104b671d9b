import { create } from 'zustand';
import type { Lesson } from '../../lessons/lesson-format.js';
import { readLessons } from '../../lessons/read-lesson.js';
import { readOnly } from '../read-only.js';
import { DEMO_PAGE } from '../site.js';

const store = create<{ lessons?: readonly Lesson[]; fault?: string }>(() => ({}));

/** The lessons once they are loaded, or why they could not be. */
export const useCatalogue = readOnly(store);

let loading: Promise<void> | undefined;

async function load(): Promise<void> {
  try {
    const response = await fetch(`${DEMO_PAGE}lessons.json`, { cache: 'no-cache' });
    if (!response.ok) throw new Error(`${DEMO_PAGE}lessons.json gave the status ${response.status}.`);
    store.setState({ lessons: readLessons(await response.json()), fault: undefined });
  } catch (error) {
    loading = undefined;
    store.setState({ fault: (error as Error).message });
  }
}

/** Fetches the lessons from beside the demo page, unless that is done or under way. After a failure it tries again. */
export function loadCatalogue(): Promise<void> {
  loading ??= load();
  return loading;
}

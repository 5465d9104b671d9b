import { create } from 'zustand';
import { readOnly } from '../read-only.js';
import type { ColumnChoices, LessonProgress, SystemKey } from './saved-format.js';
import { readSaved, type Saved } from './saved-format.js';

const KEY = 'tickscope.dashboard';

function load(): { saved: Saved; writable: boolean } {
  try {
    return readSaved(localStorage.getItem(KEY));
  } catch {
    // Storage can be switched off, and the dashboard then just remembers nothing.
    return { ...readSaved(null), writable: false };
  }
}

const { saved } = load();

const store = create<Saved>(() => saved);

/**
 * What the dashboard remembers in this browser: its layout, saved queries, the table's columns for each world, which
 * systems run while paused, and progress in lessons.
 */
export const useSaved = readOnly(store);

/** Takes the layout as the docking library writes it. */
export const saveLayout = (layout: unknown) => store.setState({ layout });

export const forgetLayout = () => saveLayout(undefined);

export const saveQuery = (query: string) =>
  store.setState(({ queries }) => ({ queries: [...queries.filter((other) => other !== query), query] }));

export const forgetQuery = (query: string) =>
  store.setState(({ queries }) => ({ queries: queries.filter((other) => other !== query) }));

/** Replaces the choice of columns for the world that `choices` names. */
export const saveColumns = (choices: ColumnChoices) =>
  store.setState(({ columns }) => ({ columns: [...columns.filter(({ world }) => world !== choices.world), choices] }));

/** Replaces the progress in the lesson that `progress` names. */
export const saveLessonProgress = (progress: LessonProgress) =>
  store.setState(({ lessons = [] }) => ({ lessons: [...lessons.filter(({ id }) => id !== progress.id), progress] }));

/** Forgets the progress in every lesson. */
export const forgetLessonProgress = () => store.setState({ lessons: undefined });

const isSameSystem = (a: SystemKey, b: SystemKey) => a.world === b.world && a.file === b.file && a.system === b.system;

/** Whether the user wants a system to run while paused, or null if that is left to the guess. */
export const recallWhilePaused = (key: SystemKey): boolean | null =>
  store.getState().whilePaused?.find((each) => isSameSystem(each, key))?.runs ?? null;

export function saveWhilePaused(key: SystemKey, runs: boolean | null): void {
  if (runs === recallWhilePaused(key)) return;
  const others = (store.getState().whilePaused ?? []).filter((each) => !isSameSystem(each, key));
  store.setState({ whilePaused: runs === null ? others : [...others, { ...key, runs }] });
}

let isReadingOtherTab = false;

// Other tabs share the storage, so only what has changed here is written over what it holds now.
useSaved.subscribe((state, before) => {
  if (isReadingOtherTab) return;
  const { saved: stored, writable } = load();
  const changed = Object.entries(state).filter(([key, value]) => value !== before[key as keyof Saved]);
  try {
    if (writable) localStorage.setItem(KEY, JSON.stringify({ ...stored, ...Object.fromEntries(changed) }));
  } catch {
    // The storage is full. The change still holds until the page is closed.
  }
});

// Each tab keeps its own layout until it is reloaded.
addEventListener('storage', ({ key }) => {
  if (key !== KEY) return;
  const { saved: stored, writable } = load();
  if (!writable) return;
  isReadingOtherTab = true;
  try {
    const { queries, columns, lessons, whilePaused } = stored;
    store.setState({ queries, columns, lessons, whilePaused });
  } finally {
    isReadingOtherTab = false;
  }
});

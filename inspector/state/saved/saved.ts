import { create } from 'zustand';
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

/** What the dashboard remembers in this browser: its layout, saved queries, the table's columns for each world, and progress in lessons. */
export const useSaved = create<Saved>(() => saved);

let isCatchingUp = false;

// Other tabs share the storage, so only what has changed here is written over what it holds now.
useSaved.subscribe((state, before) => {
  if (isCatchingUp) return;
  const { saved: stored, writable } = load();
  const changed = Object.entries(state).filter(([key, value]) => value !== before[key as keyof Saved]);
  try {
    if (writable) localStorage.setItem(KEY, JSON.stringify({ ...stored, ...Object.fromEntries(changed) }));
  } catch {
    // Full storage costs the memory of this change, and nothing else.
  }
});

// Each tab keeps its own layout until it is reloaded.
addEventListener('storage', ({ key }) => {
  if (key !== KEY) return;
  const { saved: stored, writable } = load();
  if (!writable) return;
  isCatchingUp = true;
  try {
    useSaved.setState({ queries: stored.queries, columns: stored.columns, lessons: stored.lessons });
  } finally {
    isCatchingUp = false;
  }
});

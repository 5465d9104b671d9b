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

const { saved, writable } = load();

/** What the dashboard remembers in this browser: its layout, saved queries, the table's columns for each world, and progress in lessons. */
export const useSaved = create<Saved>(() => saved);

useSaved.subscribe((state) => {
  try {
    if (writable) localStorage.setItem(KEY, JSON.stringify(state));
  } catch {
    // Full storage costs the memory of this change, and nothing else.
  }
});

import { create } from 'zustand';
import type { Game } from '../../bridge/client/index.js';
import { runCommand } from './actions/commands.js';
import { readOnly } from './read-only.js';

export interface Task {
  readonly id: number;
  readonly label: string;
  /** From 0 to 1, or undefined while that is not known. */
  readonly share: number | undefined;
  readonly cancel: () => void;
}

/** How work is followed and cancelled. */
export interface Progress {
  readonly signal: AbortSignal;
  onProgress(share: number): void;
}

const store = create<{ tasks: readonly Task[] }>(() => ({ tasks: [] }));

/** The long work that is under way. */
export const useTasks = readOnly(store);

let nextId = 1;

/** Shows long work with its progress and a way to cancel it. What it throws after being cancelled is ignored. */
export async function withProgress(label: string, work: (progress: Progress) => Promise<unknown>): Promise<void> {
  const id = nextId++;
  const controller = new AbortController();
  const update = (change: (tasks: readonly Task[]) => Task[]) =>
    store.setState(({ tasks }) => ({ tasks: change(tasks) }));
  update((tasks) => [...tasks, { id, label, share: undefined, cancel: () => controller.abort() }]);
  try {
    await work({
      signal: controller.signal,
      onProgress: (share) => update((tasks) => tasks.map((task) => (task.id === id ? { ...task, share } : task))),
    });
  } catch (error) {
    if (!controller.signal.aborted) throw error;
  } finally {
    update((tasks) => tasks.filter((task) => task.id !== id));
  }
}

/** Like `runCommand`, for long work. */
export const runTask = (label: string, work: (game: Game, progress: Progress) => Promise<unknown>) =>
  runCommand((game) => withProgress(label, (progress) => work(game, progress)));

import { create } from 'zustand';
import type { Game } from '../../bridge/client/index.js';
import { command } from './store.js';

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

export const useTasks = create<{ tasks: readonly Task[] }>(() => ({ tasks: [] }));

let nextId = 1;

/** Shows long work with its progress and a way to cancel it. Whatever it throws after a cancel is no news. */
export async function track(label: string, work: (progress: Progress) => Promise<unknown>): Promise<void> {
  const id = nextId++;
  const controller = new AbortController();
  const update = (change: (tasks: readonly Task[]) => Task[]) =>
    useTasks.setState(({ tasks }) => ({ tasks: change(tasks) }));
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

/** Like `command`, for long work. */
export const task = (label: string, work: (game: Game, progress: Progress) => Promise<unknown>) =>
  command((game) => track(label, (progress) => work(game, progress)));

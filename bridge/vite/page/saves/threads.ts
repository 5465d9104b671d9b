import type { Outcome } from '../../../auto/swap/swaps.js';
import type { Save } from './events.js';
import { openTabChannel, type TabMessage } from './tab-channel.js';

/** A paused thread is idle, and answers at once. One that takes longer than this is busy, or has ended. */
const ANSWER_MS = 2000;

interface Listener {
  filesChanged(files: string[]): void;
  outcome(save: Save, outcome: Outcome): void;
}

/** The page's view of the threads that run the game: itself and its workers. */
export class Threads {
  readonly send: (message: TabMessage) => void;
  private readonly states = new Map<string, { files: string[]; isPaused: boolean }>();
  private readonly onReport = new Set<(thread: string) => void>();

  constructor(listener: Listener) {
    this.send = openTabChannel((message) => {
      if (message.type === 'outcome') listener.outcome(message.save, message.outcome);
      if (message.type !== 'state') return;
      const isNews = this.states.get(message.thread)?.files.length !== message.files.length;
      this.states.set(message.thread, message);
      if (isNews) listener.filesChanged([...this.states.values()].flatMap(({ files }) => files));
      for (const hear of this.onReport) hear(message.thread);
    });
    // The game may have started first.
    this.send({ type: 'report' });
  }

  /** Whether none of the game's files has run, as when one of them could not be loaded. */
  get areNone(): boolean {
    return this.states.size === 0;
  }

  /** Asks whether any of them has a paused world. */
  isAnyPaused(): Promise<boolean> {
    const silent = new Set(this.states.keys());
    return new Promise((resolve) => {
      const end = (isPaused: boolean) => {
        clearTimeout(timer);
        this.onReport.delete(hear);
        resolve(isPaused);
      };
      const hear = (thread: string) => {
        silent.delete(thread);
        if (this.states.get(thread)?.isPaused) end(true);
        else if (silent.size === 0) end(false);
      };
      const timer = setTimeout(() => end(false), silent.size === 0 ? 0 : ANSWER_MS);
      this.onReport.add(hear);
      this.send({ type: 'report' });
    });
  }
}

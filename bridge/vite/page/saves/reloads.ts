import { ReloadPrompt } from './reload-prompt.js';
import type { Threads } from './threads.js';

export interface Reason {
  /** The file that has changed, if that is known. */
  readonly file: string | undefined;
  readonly cause: string;
  /** The number of the save that could not be swapped, if it was one. A later save may put that right. */
  readonly save?: number;
}

const describe = ({ file, cause }: Reason) =>
  file ? `${file} needs a reload: ${cause}.` : `The page needs a reload: ${cause}.`;

/** Reloads the page, and asks first while a world is paused or in the past. */
export class Reloads {
  isReloading = false;
  private readonly threads: Threads;
  private waiting: Reason[] = [];
  private prompt: ReloadPrompt | undefined;

  constructor(threads: Threads) {
    this.threads = threads;
  }

  /** `onDecided` hears whether the user is asked, before any reload. */
  async request(reason: Reason, onDecided?: (isAsking: boolean) => void): Promise<void> {
    const isAsking = await this.threads.isAnyPaused();
    onDecided?.(isAsking);
    if (!isAsking) return this.reload();
    this.waiting.push(reason);
    this.prompt ??= new ReloadPrompt(() => this.reload());
    this.prompt.show(`${describe(reason)} The game is paused, and a reload loses its history.`);
    this.announce();
  }

  /** A save has been swapped, so the file's earlier saves need no reload any more. */
  swapped(file: string, save: number): void {
    const newest = this.waiting.at(-1);
    this.waiting = this.waiting.filter((each) => each.file !== file || each.save === undefined || each.save >= save);
    if (this.waiting.at(-1) === newest) return;
    this.prompt?.hide();
    this.announce();
  }

  private announce(): void {
    const newest = this.waiting.at(-1);
    const text = newest && `A reload is waiting. ${describe(newest)} Reload the game's page when you are ready.`;
    this.threads.send({ type: 'notice', text });
  }

  private reload(): void {
    this.isReloading = true;
    location.reload();
  }
}

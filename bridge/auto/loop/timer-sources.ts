import { type GameTimer, settlesPromise } from '../time/timers.js';
import { Source } from './turn.js';

/** How many loops may run the same code side by side, as the rooms of a server do. */
const MOST_ALIKE = 32;

/** Says which timers are turns of one loop. A loop may set a new timer, with a new closure, for each of its turns. */
export class TimerSources {
  readonly all: Source[] = [];
  private readonly isPending: (timer: GameTimer) => boolean;
  /** By the text of their callbacks. */
  private readonly alike = new Map<string, Source[]>();
  private readonly byTimer = new WeakMap<GameTimer, Source>();
  private readonly latest = new WeakMap<Source, GameTimer>();

  constructor(isPending: (timer: GameTimer) => boolean) {
    this.isPending = isPending;
  }

  /** `running` is the source of the turn that sets the timer. */
  assign(timer: GameTimer, running: Source | undefined): void {
    // The callbacks of all promises look alike, so a long wait is told from the loop's by its delay.
    const key = `${timer.callback} ${settlesPromise(timer) && timer.delay >= 200}`;
    const alike = this.alike.get(key) ?? [];
    const isFree = (source: Source) => !this.isPending(this.latest.get(source) as GameTimer);
    const known = running && alike.includes(running) && isFree(running) ? running : alike.find(isFree);
    const source = known ?? alike[MOST_ALIKE - 1] ?? new Source('timer', timer.delay);
    if (!alike.includes(source)) {
      this.alike.set(key, [...alike, source]);
      this.all.push(source);
    }
    this.byTimer.set(timer, source);
    this.latest.set(source, timer);
  }

  of(timer: GameTimer): Source {
    return this.byTimer.get(timer) as Source;
  }
}

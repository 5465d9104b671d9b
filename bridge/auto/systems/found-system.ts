import { StandIn } from '../../adapters/wrapped/stand-in.js';
import type { Call, GameFunction } from '../code/game-function.js';
import { Usage } from '../libraries/usage.js';

const NAMED_DRAWING = /^(render|draw|paint)/i;
const NAMED_COPYING = /^sync|sprite|hud|render|draw|view/i;
const NAMED_CAMERA = /camera/i;

/** One of the game's functions that was seen to run as a system. */
export class FoundSystem {
  readonly name: string;
  readonly usage = new Usage();
  readonly standIn: StandIn;
  fn: GameFunction;
  /** The closure or the object that it last ran as, and the turn in which it did. */
  instance: unknown;
  lastTurn = -1;
  /** How often it has been called in that turn, and how often that was not straight after its last call. */
  calls = 0;
  runs = 0;
  /** Whether the engine calls it for each entity. Calls that follow one another then count as one run. */
  isForEach = false;
  /** The worlds that it used when it last used any. */
  worlds: readonly object[] = [];
  /** Whether it is known to use a world, or to change the game's state. */
  isListed = false;
  /** How many worlds the game had made when the variables that it names were last searched for one. */
  guessedAt = -1;
  /** Whether it has used other worlds in one call than in the last, as the method of a server's rooms does. */
  servesSeveral = false;
  hasQueried = false;
  /** Whether it has been seen to change data that is no part of the picture. */
  changesData = false;
  /** Whether it has been seen to change any component. */
  changesWorld = false;
  /** Whether a viewer wants it to run while paused. */
  choice: boolean | undefined;
  /** The functions that have run as a part of it. */
  readonly code = new Set<GameFunction>();
  /** What its name says of it. */
  private readonly named: Readonly<Record<'drawing' | 'copying' | 'camera', boolean>>;
  private habits = { draws: false, accumulates: false, spins: false, assigns: false };

  constructor(name: string, call: Call) {
    this.name = name;
    this.named = {
      drawing: NAMED_DRAWING.test(name),
      copying: NAMED_COPYING.test(name),
      camera: NAMED_CAMERA.test(name),
    };
    this.fn = call.fn;
    this.standIn = new StandIn(call.run);
    this.includes(call.fn);
  }

  /** Whether its code, or a helper's, changes something that outlasts the call. */
  get changesState(): boolean {
    return this.habits.accumulates || this.habits.spins || this.habits.assigns;
  }

  get movesCamera(): boolean {
    return this.named.camera || (this.fn.facts.mentionsCamera && !this.changesWorld && !this.habits.assigns);
  }

  /** Whether it runs while the game is paused. In doubt it does not, since a sound or a message cannot be taken back. */
  get draws(): boolean {
    if (this.choice !== undefined) return this.choice;
    if (this.usage.hasWritten) return false;
    if (this.movesCamera || this.named.drawing) return true;
    const { draws, accumulates, spins, assigns } = this.habits;
    if (accumulates || (spins && this.changesWorld)) return false;
    return this.named.copying ? !(this.changesData && this.changesWorld) : draws && !assigns && !this.changesData;
  }

  /** Whether the data that it alone uses may go on changing in a pause, as a camera's does, and particles' must not. */
  get keepsOwnData(): boolean {
    return this.movesCamera || !this.habits.accumulates;
  }

  /** Some of its functions have new code, so what was learned of the old is forgotten. */
  recode(code: readonly GameFunction[]): void {
    const { hasWritten } = this.usage;
    this.usage.clear();
    // Or else a paused game might run it, to see whether it draws.
    this.usage.hasWritten = hasWritten;
    this.habits = { draws: false, accumulates: false, spins: false, assigns: false };
    this.code.clear();
    for (const fn of code) this.includes(fn);
  }

  /** Takes note of a function that has run as a part of it. Returns whether that is new. */
  includes(fn: GameFunction): boolean {
    if (this.code.has(fn)) return false;
    const { habits } = this;
    this.code.add(fn);
    for (const habit of ['draws', 'accumulates', 'spins', 'assigns'] as const) habits[habit] ||= fn.facts[habit];
    return true;
  }
}

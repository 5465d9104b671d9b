import type { WorldAdapter } from '../../adapters/interface/adapter.js';
import { inspect, setInspectHook } from '../../agent/inspect.js';
import type { FoundReport } from '../../protocol/found-view.js';
import { toErrorInfo } from '../../protocol/messages.js';
import type { SourceNames } from '../code/source-names.js';
import type { MadeWorld } from '../libraries/host.js';
import type { AutoOptions } from '../options.js';
import type { FramedWorld } from '../systems/system-runs.js';
import type { GameParts } from './driven-world.js';
import { FoundWorld } from './found-world.js';
import { PolledWorld } from './polled-world.js';

/** A game that makes worlds without end, as one that predicts moves may, has only so many of them inspected. */
export const MOST_WORLDS = 16;

/** A name that any world could have. */
const SAYS_NOTHING = /^_?(|w|world|ecs|(ecs|game|my|new|the|main)_?world|instance|current)$/i;

/** After so many frames of a world, one from the same line that has had none is taken to be a discarded twin. */
const FRAMES_OF_THE_TWIN = 30;

/** The worlds of a transformed game. It attaches to each, and lets go of those that the game has replaced. */
export class Worlds {
  attached: readonly FoundWorld[] = [];
  /** Whether a world has been left out because there were too many. */
  isFull = false;
  /** How many the game has made. */
  count = 0;
  private readonly game: GameParts;
  private readonly options: AutoOptions;
  private readonly names: SourceNames;
  private readonly report: (world: FoundWorld) => FoundReport;
  private readonly found = new WeakMap<object, FoundWorld>();
  /** Made, and not looked at yet. */
  private fresh: FoundWorld[] = [];
  private isAttaching = false;

  constructor(game: GameParts, options: AutoOptions, names: SourceNames, report: Worlds['report']) {
    this.game = game;
    this.options = options;
    this.names = names;
    this.report = report;
    setInspectHook({
      before: (world) => this.handOver(world),
      extend: (adapter, world) => this.extend(adapter, world),
    });
  }

  get framed(): FramedWorld[] {
    return this.attached.flatMap(({ driven }) => (driven instanceof PolledWorld ? driven.frames : []));
  }

  /** The slowest of the speeds that viewers have set, or 1 if they have set none. A pause is 0. */
  get speed(): number {
    let slowest = Infinity;
    for (const { driven } of this.attached) if (driven && driven.speed !== 1) slowest = Math.min(slowest, driven.speed);
    return slowest === Infinity ? 1 : slowest;
  }

  has(value: object): boolean {
    return this.found.has(value);
  }

  /** The game's world, if it has just one. */
  only(): object | undefined {
    const all = new Set([...this.attached, ...this.fresh]);
    return all.size === 1 ? [...all][0].made.world : undefined;
  }

  /** It is attached a moment later, so that the game can name it, or inspect it itself. */
  made(made: MadeWorld): void {
    const found = new FoundWorld(made, this.game.counters.turn);
    this.count++;
    this.ended(made.world);
    this.found.set(made.world, found);
    if (this.fresh.length >= MOST_WORLDS || this.fresh.push(found) > 1) return;
    const timer = this.game.loop.timers.native.setTimeout(() => this.attachFresh()) as { unref?(): void };
    timer.unref?.();
  }

  ended(world: object): void {
    const found = this.found.get(world);
    if (found) this.detach(found);
    this.fresh = this.fresh.filter((each) => each !== found);
    this.found.delete(world);
  }

  /** A turn of the loop uses a world. */
  used(world: object): FoundWorld | undefined {
    const { turn } = this.game.counters;
    const found = this.found.get(world);
    if (found === undefined || found.usedIn === turn) return found;
    found.usedIn = turn;
    // One that a frame makes and uses at once may be thrown away at once too.
    if (found.born === turn && this.attached.length > 0) return found;
    for (const other of this.attached) if (this.replaces(found, other)) this.detach(other, true);
    if (found.state.is === 'waiting') this.attach(found);
    return found;
  }

  private attachFresh(): void {
    // A later world from the same line waits for its first frame, which shows whether it replaces the earlier.
    const isLater = (found: FoundWorld) =>
      this.attached.some((other) => other.born !== found.born && this.isAlike(found, other));
    for (const found of this.fresh.splice(0)) if (found.state.is === 'waiting' && !isLater(found)) this.attach(found);
  }

  private isAlike(a: FoundWorld, b: FoundWorld): boolean {
    if (a === b) return false;
    const [ours, theirs] = [this.names.siteOf(a.made.world), this.names.siteOf(b.made.world)];
    return ours?.file === theirs?.file && ours?.line === theirs?.line && a.made.library === b.made.library;
  }

  /**
   * Whether a world that is being used has taken the place of another from the same line, as when a scene starts again
   * or React's strict mode makes two.
   */
  private replaces(found: FoundWorld, other: FoundWorld): boolean {
    const { turns, counters } = this.game;
    if (other.state.is !== 'ours' || !this.isAlike(found, other) || other.usedIn === counters.turn) return false;
    const { source, frames = 0 } = other.driven?.pace ?? {};
    if (frames === 0) return found.born > other.born || (found.driven?.pace.frames ?? 0) >= FRAMES_OF_THE_TWIN;
    return found.state.is === 'waiting' && found.born > other.born && source === turns.current?.source;
  }

  private attach(found: FoundWorld): void {
    const { router, loop, turns } = this.game;
    const { history, paused } = this.options;
    this.isFull ||= this.attached.length >= MOST_WORLDS;
    if (this.attached.length >= MOST_WORLDS) return;
    const name = this.nameFor(found);
    const options = { name, history, paused: paused && this.attached.length === 0 };
    this.isAttaching = true;
    try {
      const scope = router.asOwn(() => inspect(found.made.makeAdapter(), options));
      found.state = { is: 'ours', name, close: () => scope.close() };
      if (options.paused && loop.sync()) turns.giveUp();
    } catch (error) {
      this.ended(found.made.world);
      console.warn(`Tickscope: the world "${name}" cannot be inspected. ${toErrorInfo(error).message}`);
    } finally {
      this.isAttaching = false;
    }
  }

  private detach(found: FoundWorld, isReplaced = false): void {
    const { router, tracker } = this.game;
    const { state } = found;
    this.attached = this.attached.filter((each) => each !== found);
    found.state = { is: 'waiting' };
    router.asOwn(() => {
      if (state.is === 'ours') state.close();
      if (isReplaced) tracker.dropClosures();
    });
    found.driven = undefined;
    this.game.holdChanged();
  }

  private nameFor({ made }: FoundWorld): string {
    const own = this.names.nameOf(made.world) ?? '';
    const base = SAYS_NOTHING.test(own) ? (this.options.name ?? 'world') : own.slice(0, 180);
    const isTaken = (name: string) => this.attached.some(({ state }) => state.is === 'ours' && state.name === name);
    let name = base;
    for (let i = 2; isTaken(name); i++) name = `${base} ${i}`;
    return name;
  }

  /** The game is inspecting a world itself, so its adapter and options take the place of Tickscope's. */
  private handOver(world: object): void {
    const found = this.found.get(world);
    if (!this.isAttaching && found?.state.is === 'ours') this.detach(found);
  }

  private extend(adapter: WorldAdapter, world: object): WorldAdapter {
    const found = this.found.get(world);
    if (found === undefined) return adapter;
    found.state = { is: 'theirs' };
    const extended = found.extend(
      adapter,
      this.game,
      () => this.report(found),
      () => this.attached,
    );
    if (!this.attached.includes(found)) this.attached = [...this.attached, found];
    return extended;
  }
}

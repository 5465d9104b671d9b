import { type Counters, GameModule, type ModuleHost } from './code/game-module.js';
import { SourceNames } from './code/source-names.js';
import { VariableFinder } from './code/variable-finder.js';
import { VariableTracker } from './code/variable-tracker.js';
import { type Accessors, RUNTIME_GLOBAL } from './facts.js';
import { Libraries } from './libraries/libraries.js';
import { GameLoop } from './loop/game-loop.js';
import { Pacer } from './loop/pacer.js';
import { TimeTravel } from './loop/time-travel.js';
import { Turns } from './loop/turns.js';
import type { AutoOptions } from './options.js';
import { reportOn } from './report.js';
import { Swaps } from './swap/swaps.js';
import { CallRouter } from './systems/call-router.js';
import { OutsideCalls } from './systems/outside-calls.js';
import { SystemRuns } from './systems/system-runs.js';
import { GameClock } from './time/clock.js';
import type { GameParts } from './worlds/driven-world.js';
import { PolledWorld } from './worlds/polled-world.js';
import { WorldTurns } from './worlds/world-turns.js';
import { Worlds } from './worlds/worlds.js';

/** All that runs beside a transformed game, in one page, worker or process. This puts the parts together. */
export class AutoGame implements GameParts {
  readonly counters: Counters = { stamp: 0, turn: 0 };
  readonly clock = new GameClock();
  readonly turns = new Turns(this.counters, this.clock);
  readonly names = new SourceNames();
  readonly libraries = this.watchLibraries();
  readonly loop: GameLoop;
  readonly travel: TimeTravel;
  readonly tracker: VariableTracker;
  readonly router: CallRouter;
  readonly worlds: Worlds;
  readonly swaps: Swaps;
  private readonly finder = new VariableFinder(this.names, (value) => this.libraries.owns(value));
  private readonly runs: SystemRuns;
  private readonly worldTurns: WorldTurns;
  private readonly pacer: Pacer;
  private readonly host: ModuleHost;
  private readonly skippedFiles = new Map<string, string>();

  constructor(options: AutoOptions) {
    const { counters, clock, turns, names, libraries } = this;
    const game = this;
    this.loop = new GameLoop(clock, turns, {
      isHeld: () => this.worlds.speed !== 1,
      get asker() {
        return game.router.asker;
      },
      runDrawingSystems: () => {
        for (const { driven } of this.worlds.attached) driven?.redraw();
      },
      callbackEnded: () => this.runs.endLingering(),
    });
    this.travel = new TimeTravel(this.loop, clock);
    this.pacer = new Pacer(this.loop, clock, () => this.worlds.speed);
    this.tracker = new VariableTracker(this.finder, counters, turns, options.ignore ?? []);
    this.worlds = new Worlds(this, options, names, (world) =>
      reportOn(world, this, { names, skipped: this.skippedFiles, hasTooManyWorlds: this.worlds.isFull }),
    );
    this.worldTurns = new WorldTurns(this, this.worlds);
    this.runs = this.systemRuns();
    const outside = new OutsideCalls(turns, this.loop);
    this.router = new CallRouter({
      counters,
      clock,
      turns,
      outside,
      runs: this.runs,
      reach: this.tracker,
      known: libraries,
    });
    this.host = this.moduleHost();
    const { host, runs, worlds } = this;
    this.swaps = new Swaps(this, { host, runs, worlds, register: (module) => this.register(module) });
    turns.listen({ turnEnded: () => this.loop.sync() });
    for (const listener of [this.worldTurns, this.travel, this.runs]) turns.listen(listener);
  }

  /** Called first by each transformed file. */
  module(facts: string, accessors: () => Accessors): GameModule {
    const module = new GameModule(this.host, JSON.parse(facts), accessors);
    this.swaps.began(module);
    this.register(module);
    return module;
  }

  /** Called by a file that could not be transformed. */
  skipped(file: string, why: string): void {
    this.skippedFiles.set(file, why);
  }

  holdChanged(): void {
    if (this.loop.sync()) this.pacer.start();
    if (this.worlds.speed > 0) this.travel.resuming();
  }

  /** Makes a module the latest of its file. */
  private register(module: GameModule): void {
    this.finder.moduleBegan(module, this.names.modules.get(module.id));
    this.names.modules.set(module.id, module);
  }

  private watchLibraries(): Libraries {
    const game = this;
    return new Libraries({
      get usage() {
        return game.router.isOwn ? undefined : game.runs.system?.usage;
      },
      get stamp() {
        return game.counters.stamp;
      },
      get isInTurn() {
        return game.turns.current !== undefined;
      },
      worldMade: (made) => this.worlds.made(made),
      worldEnded: (world) => this.worlds.ended(world),
      worldUsed: (world, use) => this.router.worldUsed(world, use),
      nameOf: (value) =>
        this.names.nameOf(
          value,
          this.worlds.attached.map(({ made }) => made.world),
        ),
    });
  }

  private systemRuns(): SystemRuns {
    const { worlds, libraries } = this;
    return new SystemRuns(this.turns, {
      get framed() {
        return worlds.framed;
      },
      get worldsMade() {
        return worlds.count;
      },
      frameOf: (world) => {
        const driven = worlds.used(world)?.driven;
        return driven instanceof PolledWorld ? driven.frames : undefined;
      },
      isWorld: (value) => worlds.has(value),
      onlyWorld: () => worlds.only(),
      keeping: (work) => this.worldTurns.keeping(work),
      recorded: () => this.router.resumeDispatchers(),
      owns: (value) => libraries.owns(value),
      unwrap: (run) => libraries.unwrap(run),
    });
  }

  private moduleHost(): ModuleHost {
    const { counters, router, finder, names, clock, loop, libraries, tracker } = this;
    return {
      counters,
      wants: (fn) => router.wants(fn),
      call: router.call.bind(router),
      runs: (fn, scope) => router.runs(fn, scope),
      loopScope: (scope) => tracker.loopScope(scope),
      classDefined: (module, facts, Class) => finder.classDefined(module, facts, Class),
      made: (value, name, module, line) => names.note(value, name, module.siteAt(line)),
      readClock: (read) => clock.played(read),
      ownTimer: (firstArgument) => loop.timers.announce(firstArgument),
      required: (library, exports) => libraries.watch(library, exports),
    };
  }
}

/** Sets up the code beside the game, unless that has been done. It has to come before any of the game's own. */
export function start(options: AutoOptions, isInWorker = false): AutoGame {
  const global = globalThis as { [RUNTIME_GLOBAL]?: AutoGame };
  const game =
    global[RUNTIME_GLOBAL] ?? new AutoGame(isInWorker ? { ...options, name: `${options.name} worker` } : options);
  Object.defineProperty(global, RUNTIME_GLOBAL, { value: game, configurable: true });
  return game;
}

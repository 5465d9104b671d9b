import { toErrorInfo } from '../../protocol/messages.js';
import type { GameModule, ModuleHost } from '../code/game-module.js';
import { nextStamp } from '../loop/turns.js';
import type { SystemRuns } from '../systems/system-runs.js';
import type { GameParts } from '../worlds/driven-world.js';
import type { Worlds } from '../worlds/worlds.js';
import { type Patch, PatchedModule } from './patched-module.js';
import type { SwapAnswer, SwapPlan } from './plan.js';
import { dropDeletedSystems, renewSystems, whyUseless } from './swapped-systems.js';

/** Fetches what the dev server has made of one save. `version` is that of the file as the game has it. */
export interface SavedCode {
  plan(version: string): Promise<SwapAnswer>;
  patch(version: string, number: number): Promise<Patch>;
}

/** What became of a save. Unless it was swapped, the old code runs on. */
export type Outcome =
  | { readonly is: 'swapped'; readonly changed: readonly string[] }
  | { readonly is: 'refused' | 'not loaded'; readonly cause: string };

interface Parts {
  readonly host: ModuleHost;
  readonly runs: SystemRuns;
  readonly worlds: Worlds;
  /** Makes a module the latest of its file. */
  register(module: GameModule): void;
}

/** Stops a file that is running already from running again, which would make a second world. */
class SecondRun extends Error {}

/** Gives a running game the new code of the files that are saved. */
export class Swaps {
  /** What each world's status says while a reload is waiting. */
  notice: string | undefined;
  /** Hears that a file has begun to run. */
  onFile: ((file: string) => void) | undefined;
  private readonly game: GameParts;
  private readonly parts: Parts;
  /** By file: its latest run, and the patches of that run. */
  private readonly running = new Map<string, GameModule[]>();
  private queue: Promise<unknown> = Promise.resolve();
  private isImporting = false;
  /** How many frames had begun when an exception last went uncaught. */
  private thrownAt: number | undefined;

  constructor(game: GameParts, parts: Parts) {
    this.game = game;
    this.parts = parts;
    for (const event of ['error', 'unhandledrejection'])
      globalThis.addEventListener?.(event, () => {
        this.thrownAt = game.tracker.frames;
      });
  }

  get files(): string[] {
    return [...this.running.keys()];
  }

  /** Whether a world is paused, as one in the past is too. */
  get isPaused(): boolean {
    return this.parts.worlds.attached.some(({ isPaused }) => isPaused);
  }

  /** Whether an exception has ended the game's loop, or kept it from starting. New code would never run. */
  private get hasCrashed(): boolean {
    const { loop, tracker } = this.game;
    const isAlive = loop.frames.pending.length > 0 || (loop.nextDue !== undefined && loop.hasLoopBesides());
    return this.thrownAt === tracker.frames && !isAlive && !this.isPaused;
  }

  /** Called before any other code of a file. */
  began(module: GameModule): void {
    const { file, version } = module.facts;
    if (version === undefined) return;
    if (this.isImporting && this.running.has(file)) throw new SecondRun(`a new import would run ${file} a second time`);
    this.running.set(file, [module]);
    this.onFile?.(file);
  }

  /** Takes one save after the other. It gives undefined for a file that is not running. */
  swap(file: string, code: SavedCode): Promise<Outcome | undefined> {
    const outcome = this.queue
      .then(() => this.load(file, code))
      .catch((error): Outcome => {
        return { is: error instanceof SecondRun ? 'refused' : 'not loaded', cause: toErrorInfo(error).message };
      });
    this.queue = outcome;
    return outcome;
  }

  private async load(file: string, code: SavedCode): Promise<Outcome | undefined> {
    const modules = this.running.get(file);
    const earlier = modules?.at(-1);
    if (!modules || !earlier) return undefined;
    if (this.hasCrashed) return { is: 'refused', cause: 'the game has stopped at an error' };
    const version = earlier.facts.version as string;
    const plan = await code.plan(version);
    if ('cause' in plan) return { is: 'refused', cause: plan.cause };
    const cause = plan.conditions.map((each) => whyUseless(earlier, each, this.game.router.roles)).find(Boolean);
    if (cause) return { is: 'refused', cause };
    const patches: Patch[] = [];
    this.isImporting = plan.hasImports;
    try {
      while (patches.length < plan.patches) patches.push(await code.patch(version, patches.length));
    } finally {
      this.isImporting = false;
    }
    // A hot update may have run the file again meanwhile.
    return this.running.get(file) === modules ? this.apply(modules, plan, patches) : this.load(file, code);
  }

  private apply(modules: GameModule[], plan: SwapPlan, patches: readonly Patch[]): Outcome {
    const { router, tracker, counters } = this.game;
    const earlier = modules.at(-1) as GameModule;
    let patched: PatchedModule;
    try {
      patched = new PatchedModule(this.parts.host, earlier, plan, patches);
    } catch (error) {
      return { is: 'refused', cause: `a new declaration threw "${toErrorInfo(error).message}"` };
    }
    patched.takeOver(modules);
    modules.push(patched.module);
    this.parts.register(patched.module);
    renewSystems(patched.module, plan, router.roles, tracker);
    dropDeletedSystems(earlier, plan, router.roles, this.parts.runs);
    nextStamp(counters);
    return { is: 'swapped', changed: plan.changed };
  }
}

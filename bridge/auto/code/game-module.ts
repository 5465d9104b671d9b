import { registerGameClass } from '../../values/game-classes.js';
import { trackWeakCollection } from '../../values/weak-collections.js';
import type { Accessors, ClassFacts, ModuleFacts } from '../facts.js';
import type { LibraryName } from '../libraries/host.js';
import type { Site } from '../state/variable.js';
import { notePrivates, type Privates } from '../swap/class-members.js';
import { type Call, GameFunction, type Run } from './game-function.js';
import { GameScope } from './game-scope.js';

/** Two counters that every function of the game reads on entry. */
export interface Counters {
  /** Goes up whenever other code takes over, so that each function reports once what it then runs as a part of. */
  stamp: number;
  /** Goes up when a turn of the loop begins, and when it ends. */
  turn: number;
}

/** What a module needs of the rest of the code beside the game. */
export interface ModuleHost {
  readonly counters: Counters;
  /** Whether this call has to go through `call`. */
  wants(fn: GameFunction): boolean;
  call(call: Call): unknown;
  /** A function's body is about to run. */
  runs(fn: GameFunction, scope: GameScope | undefined): void;
  loopScope(scope: GameScope): void;
  classDefined(module: GameModule, facts: ClassFacts, Class: object): void;
  made(value: object, name: string, module: GameModule, line: number): void;
  readClock<T>(read: () => T): T;
  ownTimer(firstArgument: unknown): void;
  required(library: LibraryName, exports: object): object;
}

/** What the transform leaves in `false` where a scope was made before its module had begun. */
type GivenScope = GameScope | false | undefined;

/** One run of a transformed file. The code that the transform adds calls its methods, and nothing else. */
export class GameModule {
  readonly facts: ModuleFacts;
  readonly functions: readonly GameFunction[];
  readonly top: GameScope;
  /** By a line of this text: where it is in the file as that was last saved. Undefined until a swap. */
  movedLines: readonly number[] | undefined;
  private readonly sites = new Map<number, Site>();
  private readonly host: ModuleHost;
  private readonly counters: Counters;
  /** For each function, the stamp under which it has nothing more to report. */
  private readonly seen: Int32Array;
  /** For each method, by its class or that class's prototype: the function as it was defined. */
  private readonly methods = new Map<number, WeakMap<object, Run> & { latest?: Run }>();

  constructor(host: ModuleHost, facts: ModuleFacts, accessors: () => Accessors) {
    this.host = host;
    this.counters = host.counters;
    this.facts = facts;
    this.seen = new Int32Array(facts.functions.length).fill(-1);
    this.functions = facts.functions.map((each, index) => new GameFunction(this, index, each));
    this.top = new GameScope(this, 0, accessors, undefined, -1);
  }

  get file(): string {
    return this.facts.file;
  }

  /** The same for each run of a file, or of one of a page's scripts. */
  get id(): string {
    return this.facts.part === undefined ? this.file : `${this.file}?${this.facts.part}`;
  }

  /** A line of this text, as a site that follows it when the file is saved. */
  siteAt(line: number): Site {
    const module = this;
    const site = this.sites.get(line) ?? {
      file: this.file,
      get line() {
        return module.movedLines?.[line] ?? line;
      },
    };
    this.sites.set(line, site);
    return site;
  }

  /** The test that every call makes. It is kept small, so that the engine inlines it. */
  isDue(index: number, scope?: GameScope): boolean {
    return this.seen[index] !== this.counters.stamp || (scope !== undefined && scope.turn !== this.counters.turn);
  }

  /** For a function that cannot be called a second time. */
  runs(index: number, scope?: GivenScope): void {
    this.host.runs(this.functions[index], scope || undefined);
    this.seen[index] = this.counters.stamp;
    if (scope) scope.turn = this.counters.turn;
  }

  /** Whether the function is to hand its call over, in place of running its body. */
  takes(index: number, scope?: GivenScope): boolean {
    const fn = this.functions[index];
    if (!fn.isReentering && (fn.replacement !== undefined || this.host.wants(fn))) return true;
    if (fn.isReentering) {
      fn.isReentering = false;
      this.host.runs(fn, scope || undefined);
    } else this.runs(index, scope);
    return false;
  }

  /** `run` is undefined for a method. */
  call(
    index: number,
    run: Run | undefined,
    args: unknown[],
    scope: GivenScope,
    self?: unknown,
    outerSelf?: () => unknown,
  ): unknown {
    const fn = this.functions[index];
    const call = { fn, run: run ?? this.methodOf(index, self), self, args, scope: scope || undefined, outerSelf };
    return this.host.call(fn.replacement ? fn.replacement(call) : call);
  }

  /** Runs the body of a function whose call was handed over. */
  invoke(call: Call): unknown {
    const { fn } = call;
    if (call.body) {
      if (this.isDue(fn.index, call.scope)) this.runs(fn.index, call.scope);
      return call.body(call);
    }
    this.seen[fn.index] = -1;
    fn.isReentering = true;
    try {
      return call.run.apply(call.self, call.args);
    } finally {
      fn.isReentering = false;
    }
  }

  scope(index: number, accessors: () => Accessors, parent: GivenScope): GameScope {
    return new GameScope(this, index, accessors, parent || undefined, this.counters.turn);
  }

  /** The scope of an async function that waits in a loop, and so goes on from frame to frame without being called. */
  loopScope(index: number, accessors: () => Accessors, parent: GivenScope): GameScope {
    const scope = this.scope(index, accessors, parent);
    this.host.loopScope(scope);
    return scope;
  }

  /** `privates` are the private fields of its instances, and `others` its other private members. */
  defines(index: number, Class: { prototype: object }, privates: Privates, others: Privates): void {
    const facts = this.facts.classes[index];
    notePrivates(Class, { ...privates, ...others });
    for (const [fn, name, isStatic] of facts.methods) {
      const holder = isStatic ? Class : Class.prototype;
      const known = this.methods.get(fn) ?? new WeakMap<object, Run>();
      const run = Object.getOwnPropertyDescriptor(holder, name)?.value;
      this.methods.set(fn, Object.assign(known.set(holder, run), { latest: run }));
    }
    registerGameClass(Class as never, { fields: [...facts.fields], privates });
    this.host.classDefined(this, facts, Class);
  }

  // The transform passes these on without their `this`.
  readonly made = <T>(value: T, name: string, line: number): T => {
    if (Object(value) === value) this.host.made(value as object, name, this, line);
    return value;
  };

  readonly clock = <T>(read: () => T): T => this.host.readClock(read);

  readonly timer = <T>(firstArgument: T): T => {
    this.host.ownTimer(firstArgument);
    return firstArgument;
  };

  readonly weak = <T extends WeakMap<object, unknown> | WeakSet<object>>(collection: T): T => {
    trackWeakCollection(collection);
    return collection;
  };

  required(library: LibraryName, exports: object): object {
    return this.host.required(library, exports);
  }

  /** A class that a function makes is defined anew by each call, so the method depends on the object. */
  private methodOf(index: number, self: unknown): Run {
    const known = this.methods.get(index);
    for (let holder = self; Object(holder) === holder; holder = Object.getPrototypeOf(holder)) {
      const run = known?.get(holder as object);
      if (run) return run;
    }
    return known?.latest as Run;
  }
}

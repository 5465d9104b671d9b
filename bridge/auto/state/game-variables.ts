import { isObject } from '../../protocol/value-shape.js';
import { leftAlone } from '../../values/engine-objects.js';
import { kindOf } from '../../values/kinds.js';
import { groupsOnly, isNeverState, isStore, STORE } from './not-state.js';
import type { Site, Variable } from './variable.js';
import { freeNameFor } from './variable-names.js';
import { holdsSceneObjects, isMathObject, type VariableSort } from './variable-sort.js';

/** What has become of one variable. */
export interface VariableReport {
  readonly name: string;
  readonly site: Site;
  readonly state: 'recorded' | 'once a frame' | 'left out';
  readonly why?: string;
}

/** What the variables need of each world that shows them. */
export interface VariableWorld {
  /** Whether an object is the world's or its library's, as a store or a query is. */
  owns(object: object): boolean;
  isEntity(object: object): boolean;
  /** Whether the world has a component or resource of this name. */
  hasName(name: string): boolean;
  /** Hears that a variable is about to be used, for the first time or again. */
  added(variable: Variable): void;
  /** How the variable is recorded. Undefined if the world's history has not met it. */
  report(variable: Variable): Pick<VariableReport, 'state' | 'why'> | undefined;
}

/** What reading a variable gives before its declaration has run. */
export const UNREADABLE = Symbol('unreadable');

export function read(variable: Variable): unknown {
  try {
    return variable.get();
  } catch {
    return UNREADABLE;
  }
}

/** The key under which a variable has the `clock` of its latest `reach`. */
const REACHED = Symbol('reached');

type Stamped = Variable & { [REACHED]?: number };

/** The variables in which a game keeps state outside its worlds. A game has one of these, which all its worlds share. */
export class GameVariables {
  /** Called from inside a snapshot, for each variable that it finds changed. */
  onChange: ((variable: Variable) => void) | undefined;
  /** Whether a variable is recorded and shown, but left alone by a restore, as the keys that are held must be. */
  keepsPresent: (variable: Variable) => boolean = () => false;
  /** @internal Goes up whenever `active` changes. */
  revision = 0;
  /** In the order they were added. */
  private readonly added = new Set<Variable>();
  private readonly following = new WeakSet<Variable>();
  private readonly names = new WeakMap<Variable, string>();
  private readonly named = new Map<string, Variable>();
  /** By object, the variable in which it was last seen. */
  private readonly holders = new WeakMap<object, Variable>();
  /** A world that the game has let go of must not be kept alive. */
  private worldRefs: WeakRef<VariableWorld>[] = [];
  private clock = 1;

  /** Call it before the variable's first write, since earlier moments of history get the value that it has now. */
  add(variable: Variable): void {
    if (this.added.has(variable)) return;
    this.added.add(variable);
    this.noteValue(variable, read(variable));
    if (!this.following.has(variable)) this.activated(variable);
  }

  /** Says that a variable's closure is no longer called. It may be added again. */
  remove(variable: Variable): void {
    if (!this.added.delete(variable)) return;
    this.revision++;
    const [name, value] = [this.names.get(variable), read(variable)];
    if (name !== undefined && this.named.get(name) === variable) this.named.delete(name);
    if (isObject(value) && !this.holds(value)) leftAlone.constants.delete(value);
  }

  /** Says that code which names a variable has begun to run, or goes on after a snapshot. */
  reach(variable: Variable): void {
    (variable as Stamped)[REACHED] = this.clock;
  }

  /** Says that a system was passed this object, or has it as `this`. */
  reachValue(value: object): void {
    const holder = this.holders.get(value);
    if (holder) this.reach(holder);
  }

  /** Whether a variable holds this very object now. */
  holds(value: object): boolean {
    const known = this.holders.get(value);
    if (known && this.added.has(known) && read(known) === value) return true;
    for (const variable of this.added) {
      if (read(variable) !== value) continue;
      this.holders.set(value, variable);
      return true;
    }
    return false;
  }

  sortOf(variable: Variable): VariableSort {
    const value = read(variable);
    if (!isObject(value)) return this.isState(value) ? 'data' : 'opaque';
    try {
      if (this.worlds.some((world) => world.isEntity(value))) return 'data';
      if (holdsSceneObjects(value)) return 'scene';
      if (!this.isState(value) || kindOf(value, () => undefined) === 'instance') return 'opaque';
      return variable.set === undefined && isMathObject(value) ? 'scratch' : 'data';
    } catch {
      // A proxy can throw on any access.
      return 'opaque';
    }
  }

  /**
   * Says whether only systems that draw use a variable, as they do a Map from entity to sprite. It then follows the
   * world by itself, and is neither shown, recorded, restored nor taken back.
   */
  setFollowsWorld(variable: Variable, follows: boolean): void {
    if (follows === this.following.has(variable)) return;
    if (follows) this.following.add(variable);
    else this.following.delete(variable);
    this.revision++;
    if (!follows && this.added.has(variable)) this.activated(variable);
  }

  /** What has become of each variable, in the order they were added. */
  describe(): VariableReport[] {
    const { worlds } = this;
    return Array.from(this.added, (variable): VariableReport => {
      const { name, site } = variable;
      const reports = worlds.flatMap((world) => world.report(variable) ?? []);
      if (this.following.has(variable)) return { name, site, state: 'left out', why: 'only systems that draw use it' };
      if (isStore(read(variable))) return { name, site, state: 'left out', why: `it is ${STORE}` };
      if (!this.isState(read(variable))) return { name, site, state: 'left out', why: 'it holds no state of the game' };
      const report = reports[0] ?? { state: 'left out', why: 'history is not recording' };
      return { name: this.nameOf(variable), site, ...report };
    });
  }

  /** @internal */
  get worlds(): VariableWorld[] {
    const worlds = this.worldRefs.map((ref) => ref.deref()).filter((world) => world !== undefined);
    if (worlds.length < this.worldRefs.length) this.worldRefs = this.worldRefs.filter((ref) => ref.deref());
    return worlds;
  }

  /** @internal */
  attach(world: VariableWorld): void {
    this.worldRefs.push(new WeakRef(world));
  }

  /** @internal The variables that have been added and do not follow the world. */
  active(): Variable[] {
    return [...this.added].filter((variable) => !this.following.has(variable));
  }

  /** @internal The variables that have been added and follow the world. */
  followers(): Variable[] {
    return [...this.added].filter((variable) => this.following.has(variable));
  }

  /** @internal */
  followsWorld(variable: Variable): boolean {
    return this.following.has(variable);
  }

  /** @internal Returns a time for `isReachedSince`. */
  tick(): number {
    return ++this.clock;
  }

  /** @internal */
  isReachedSince(variable: Variable, time: number): boolean {
    return ((variable as Stamped)[REACHED] ?? 0) >= time;
  }

  /** @internal Called when a variable has been seen with a new value. */
  noteValue(variable: Variable, value: unknown): void {
    if (!isObject(value)) return;
    this.holders.set(value, variable);
    if (variable.set === undefined) leftAlone.constants.add(value);
  }

  /** @internal Whether a variable that has this value is part of the game's state. */
  isState(value: unknown, worlds?: readonly VariableWorld[]): boolean {
    if (!isObject(value)) return typeof value !== 'function' && value !== UNREADABLE;
    const all = worlds ?? this.worlds;
    const isNotState = (object: object) => all.some((world) => world.owns(object)) || isNeverState(object);
    try {
      return all.some((world) => world.isEntity(value)) || !(isNotState(value) || groupsOnly(value, isNotState));
    } catch {
      // A proxy can throw on any access.
      return false;
    }
  }

  /** @internal The name of a variable's resource. It keeps it until it is removed, or a world needs the name. */
  nameOf(variable: Variable): string {
    const former = this.names.get(variable);
    if (former !== undefined && this.named.get(former) === variable) return former;
    const { worlds } = this;
    const isTaken = (name: string) => this.named.has(name) || worlds.some((world) => world.hasName(name));
    const name = former !== undefined && !isTaken(former) ? former : freeNameFor(variable, isTaken);
    this.names.set(variable, name);
    if (this.added.has(variable)) this.named.set(name, variable);
    return name;
  }

  /** @internal */
  variableNamed(name: string): Variable | undefined {
    return this.named.get(name);
  }

  /** @internal Takes a name from the variable that has it, since a world has begun to use it. */
  freeName(name: string): void {
    if (this.named.delete(name)) this.revision++;
  }

  private activated(variable: Variable): void {
    this.revision++;
    this.reach(variable);
    for (const world of this.worlds) world.added(variable);
  }
}

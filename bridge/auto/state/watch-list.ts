import type { WorldAdapter } from '../../adapters/interface/adapter.js';
import { isSame, sameItems } from '../../history/snapshots/captured.js';
import { isObject } from '../../protocol/value-shape.js';
import { type GameVariables, read } from './game-variables.js';
import type { Variable } from './variable.js';
import { isSetting } from './variable-names.js';
import { VariableResource } from './variable-resource.js';
import { WatchedVariable } from './watched-variable.js';
import { WorldContents } from './world-contents.js';

/** The game's variables as one world sees them: which hold state, which hold the same object, and which were reached. */
export class WatchList {
  readonly variables: GameVariables;
  readonly contents: WorldContents;
  /** The variables that hold state now, in the order they were added. The array is replaced when that changes. */
  state: readonly WatchedVariable[] = [];
  /** The objects of the variables that follow the world. */
  followed: ReadonlySet<unknown> = new Set();
  private active: readonly WatchedVariable[] = [];
  private followers: readonly Variable[] = [];
  /** It includes removed variables, for as long as the game or a snapshot has them. */
  private readonly known = new WeakMap<Variable, WatchedVariable>();
  private knownRefs: WeakRef<WatchedVariable>[] = [];
  private sweepAt = 64;
  private revision = -1;
  private time = 0;

  constructor(adapter: WorldAdapter, variables: GameVariables, isLibraryValue: (value: object) => boolean) {
    this.variables = variables;
    this.contents = new WorldContents(adapter, isLibraryValue);
  }

  of(variable: Variable): WatchedVariable {
    let watched = this.known.get(variable);
    if (watched === undefined) {
      watched = new WatchedVariable(variable);
      this.known.set(variable, watched);
      if (this.knownRefs.push(new WeakRef(watched)) >= this.sweepAt) this.sweepAt = 64 + 2 * this.everKnown().length;
    }
    return watched;
  }

  /** Every variable that the world has met and that still exists. */
  everKnown(): WatchedVariable[] {
    this.knownRefs = this.knownRefs.filter((ref) => ref.deref());
    return this.knownRefs.map((ref) => ref.deref() as WatchedVariable);
  }

  resourceOf(watched: WatchedVariable): VariableResource {
    const name = this.variables.nameOf(watched.variable);
    if (watched.resource?.name !== name)
      watched.resource = new VariableResource(name, watched.variable, this.contents.identify);
    return watched.resource;
  }

  /** Whether viewers see a variable that holds state. */
  isListed({ variable, value, primary, hasChanged }: WatchedVariable): boolean {
    return value !== undefined && primary.variable === variable && (hasChanged || !isSetting(variable));
  }

  /** Learns what the world holds now, and then judges every variable anew. Call it only between systems. */
  review(): void {
    this.refresh();
    this.update(true);
  }

  /** Learns what the world holds now. Returns whether that has changed. */
  refresh(): boolean {
    const isChanged = this.contents.refresh();
    if (isChanged) for (const name of this.contents.resourceNames) this.variables.freeName(name);
    return isChanged;
  }

  /** Reads each variable, and notes which have been reached since the last call. */
  update(judgesAll = false): void {
    const { variables, time } = this;
    let isRegrouped = this.revision !== variables.revision;
    if (isRegrouped) {
      this.active = variables.active().map((variable) => this.of(variable));
      this.followers = variables.followers();
      this.revision = variables.revision;
    }
    if (isRegrouped || judgesAll) this.followed = new Set(this.followers.map(read));
    const { worlds } = variables;
    for (const watched of this.active) {
      const { variable, value: before, isState: wasState, plan } = watched;
      const value = read(variable);
      const isAssigned = !isSame(value, before);
      if (isAssigned || variables.isReachedSince(variable, time)) plan.isReached = true;
      if (!isAssigned && !judgesAll) continue;
      watched.value = value;
      watched.isState = variables.isState(value, worlds);
      if (isAssigned) variables.noteValue(variable, value);
      isRegrouped ||= watched.isState !== wasState || (isAssigned && (isObject(value) || isObject(before)));
    }
    this.time = variables.tick();
    if (isRegrouped) this.regroup();
    for (const { plan, primary } of this.state) if (plan.isReached) primary.plan.isReached = true;
  }

  private regroup(): void {
    const state = this.active.filter(({ isState }) => isState);
    const primaries = new Map<unknown, WatchedVariable>();
    // A constant will hold the object for good, so it is the better one to name it.
    for (const watched of state) {
      const { value, variable } = watched;
      const other = primaries.get(value);
      const isBetter = other === undefined || (other.variable.set !== undefined && variable.set === undefined);
      if (isBetter && isObject(value) && !this.contents.isEntity(value)) primaries.set(value, watched);
      watched.aliases = [];
    }
    for (const watched of state) {
      const primary = primaries.get(watched.value) ?? watched;
      if (primary !== watched.primary) watched.plan.isReached = true;
      if (primary !== watched) primary.aliases.push(watched);
      watched.primary = primary;
    }
    // Those that viewers see get their names first.
    for (const watched of state) if (watched.primary === watched) this.resourceOf(watched);
    for (const watched of state) if (watched.primary !== watched) this.resourceOf(watched);
    if (!sameItems(state, this.state)) this.state = state;
  }
}

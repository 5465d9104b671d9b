import type { EntityKey, SystemRef, WorldAdapter } from '../../adapters/interface/adapter.js';
import { findSystem, readValue, toKey } from '../../adapters/interface/find-in-world.js';
import { pathText } from '../../fields/lookup.js';
import { isPlainData, TickscopeError } from '../../from-runtime.js';
import { sameValue } from '../../history/snapshots/captured.js';
import { Capturer } from '../../history/snapshots/capturer.js';
import type { WorldOverTime } from '../../history/world-over-time.js';
import { entityText } from '../../protocol/entity-text.js';
import type { Breakpoint, BreakpointSpec } from '../../protocol/history-views.js';
import { withReadableIds } from '../../protocol/query/id-spelling.js';
import { parsePath } from '../../protocol/query/parse.js';
import { RemoteValue } from '../../protocol/remote-value.js';
import { childrenOf } from '../../values/value-path.js';
import { LiveMatches } from '../query/live-matches.js';

const MAX_BREAKPOINTS = 100;
const GONE = Symbol('gone');

/** The breakpoints that one check has found to fire. */
export interface Hit {
  /** The label of the first, and the entity that it fired for. */
  readonly label: string;
  readonly entity: EntityKey | undefined;
  readonly ids: readonly number[];
}

/** False if a breakpoint does not fire. Else the entity that it fires for, or true if there is none. */
type Firing = EntityKey | boolean;

/** Reads the world, and says whether what it watches has happened since it was last called. */
type Watcher = (() => Firing) & { looksBack?: boolean };

interface Entry {
  readonly info: Breakpoint;
  readonly spec: BreakpointSpec;
  readonly watcher: Watcher | undefined;
  /** A firing that has been found, and has yet to be counted and reported. */
  noted: Firing;
}

/** A system's label changes when another of its name appears, so a breakpoint knows it by its id. */
const keyOf = ({ spec, info }: Entry) => `${spec.kind} ${spec.kind === 'system' ? spec.system : info.label}`;

function firesOnEvent(name: string, entity: EntityKey | undefined): (entry: Entry) => Firing {
  return ({ spec }) => spec.kind === 'event' && spec.name === name && (entity ?? true);
}

/** A world's breakpoints. They read the live world, so they are exact however history is thinned. */
export class Breakpoints {
  private readonly adapter: WorldAdapter;
  private readonly time: WorldOverTime;
  private entries: Entry[] = [];
  private nextId = 1;

  constructor(adapter: WorldAdapter, time: WorldOverTime) {
    this.adapter = adapter;
    this.time = time;
  }

  get any(): boolean {
    return this.entries.length > 0;
  }

  list(): Breakpoint[] {
    return this.entries.map(({ info }) => ({ ...info }));
  }

  add(given: BreakpointSpec): Breakpoint {
    if (this.entries.length >= MAX_BREAKPOINTS)
      throw new TickscopeError('too-large', `A world can have ${MAX_BREAKPOINTS} breakpoints.`);
    const { spec, label, watcher } = this.build(given);
    const info = { id: this.nextId++, kind: spec.kind, label, enabled: true, hits: 0 };
    const entry = { info, spec, watcher, noted: false };
    this.entries = [...this.entries.filter((other) => keyOf(other) !== keyOf(entry)), entry];
    return info;
  }

  setEnabled(id: number, enabled: boolean): null {
    const entry = this.find(id);
    if (enabled === entry.info.enabled) return null;
    // What has happened while it was off does not set it off.
    if (enabled) entry.watcher?.();
    entry.info.enabled = enabled;
    entry.noted = false;
    return null;
  }

  isAnyEnabled(ids: readonly number[]): boolean {
    return this.entries.some(({ info }) => info.enabled && ids.includes(info.id));
  }

  remove(id: number): null {
    const entry = this.find(id);
    this.entries = this.entries.filter((other) => other !== entry);
    return null;
  }

  /** Makes the world as it is now the one to compare with, so that the changes up to now set off nothing. */
  rebase(): void {
    for (const { info, watcher } of this.entries) if (info.enabled) watcher?.();
  }

  /** Whether one of them needs a snapshot after every system. */
  get needsDetail(): boolean {
    return this.entries.some(({ info, watcher }) => info.enabled && watcher?.looksBack);
  }

  /** Finds the query and change breakpoints that fire, and keeps them for `reportNoted`. */
  noteWorld(): void {
    this.note(({ watcher }) => watcher?.() ?? false);
  }

  noteEvent(name: string, entity: EntityKey | undefined): void {
    this.note(firesOnEvent(name, entity));
  }

  /** Counts and gives what has been noted. The breakpoints in `passed` are left out. */
  reportNoted(passed: readonly number[] = []): Hit | undefined {
    const hit = this.check(({ info, noted }) => !passed.includes(info.id) && noted);
    this.forgetNoted();
    return hit;
  }

  forgetNoted(): void {
    for (const entry of this.entries) entry.noted = false;
  }

  checkWorld(): Hit | undefined {
    this.noteWorld();
    return this.reportNoted();
  }

  checkSystem({ id }: SystemRef, passed: readonly number[]): Hit | undefined {
    return this.check(({ spec, info }) => spec.kind === 'system' && spec.system === id && !passed.includes(info.id));
  }

  checkEvent(name: string, entity: EntityKey | undefined): Hit | undefined {
    return this.check(firesOnEvent(name, entity));
  }

  checkFrame(frame: number): Hit | undefined {
    return this.check(({ spec }) => spec.kind === 'frame' && spec.frame === frame);
  }

  /** One that is noted already is tested too, so that its watcher does not fire later for this change. */
  private note(test: (entry: Entry) => Firing): void {
    for (const entry of this.entries) {
      const firing = entry.info.enabled && test(entry);
      if (entry.noted === false) entry.noted = firing;
    }
  }

  private check(test: (entry: Entry) => Firing): Hit | undefined {
    let hit: (Hit & { ids: number[] }) | undefined;
    for (const entry of this.entries) {
      const firing = entry.info.enabled && test(entry);
      if (firing === false) continue;
      entry.info.hits++;
      hit ??= { label: entry.info.label, entity: firing === true ? undefined : firing, ids: [] };
      hit.ids.push(entry.info.id);
    }
    return hit;
  }

  private find(id: number): Entry {
    const entry = this.entries.find(({ info }) => info.id === id);
    if (entry) return entry;
    throw new TickscopeError('bad-argument', `There is no breakpoint ${id}.`);
  }

  private build(spec: BreakpointSpec): { spec: BreakpointSpec; label: string; watcher?: Watcher } {
    switch (spec.kind) {
      case 'query':
        return {
          spec,
          label: withReadableIds(spec.query.trim()) || 'any entity',
          watcher: this.queryWatcher(spec.query),
        };
      case 'change': {
        const path = pathText(this.adapter.reader.components(), parsePath(spec.path));
        const label = `${path}${spec.id === null ? '' : ` of ${entityText(toKey(spec.id))}`} changes`;
        return { spec, label, watcher: this.valueWatcher(spec) };
      }
      case 'system': {
        const { id, label } = findSystem(this.adapter, spec.system);
        return { spec: { kind: 'system', system: id }, label: `before ${label}` };
      }
      case 'event':
        return { spec, label: `event ${spec.name}` };
      case 'frame':
        return { spec, label: `frame ${spec.frame}` };
    }
  }

  private queryWatcher(text: string): Watcher {
    const matches = new LiveMatches(this.adapter.reader, this.time, text);
    return Object.assign(() => matches.update().entered[0] ?? false, { looksBack: matches.looksBack });
  }

  private valueWatcher({ id, path }: Extract<BreakpointSpec, { kind: 'change' }>): Watcher {
    const read = (earlier?: unknown) => {
      const value = readValue(this.adapter.reader, id, path);
      // A class instance is not captured, so its own fields stand for it.
      const isInstance = typeof value === 'object' && value !== null && !isPlainData(value);
      return new Capturer().capture(
        isInstance ? childrenOf(value, 0, 1000).children.map((child) => child.value) : value,
        earlier,
      );
    };
    const found = readValue(this.adapter.reader, id, path);
    if (found instanceof RemoteValue && found.kind === 'getter') {
      throw new TickscopeError(
        'bad-path',
        `${pathText(this.adapter.reader.components(), parsePath(path))} is a getter, and a breakpoint runs none of the game's code. Watch what it reads.`,
      );
    }
    let known = read();
    return () => {
      const before = known;
      try {
        known = read(before);
      } catch {
        // Losing the entity or the component is a change too.
        known = GONE;
      }
      return !sameValue(known, before) && (id === null || toKey(id));
    };
  }
}

import type { EntityKey, SystemRef, WorldAdapter } from '../../adapters/interface/adapter.js';
import { findSystem, readValue, toKey } from '../../adapters/interface/find-in-world.js';
import { pathText } from '../../fields/lookup.js';
import { isPlainData, TickscopeError } from '../../from-runtime.js';
import { sameValue } from '../../history/snapshots/captured.js';
import { Capturer } from '../../history/snapshots/capturer.js';
import type { Time } from '../../history/time.js';
import { entityText } from '../../protocol/entity-text.js';
import type { Breakpoint, BreakpointSpec } from '../../protocol/history-views.js';
import { withReadableIds } from '../../protocol/query/id-spelling.js';
import { parsePath } from '../../protocol/query/parse.js';
import { RemoteValue } from '../../protocol/remote-value.js';
import { childrenOf } from '../../values/value-path.js';
import { LiveMatches } from '../query/live-matches.js';

const MAX_BREAKPOINTS = 100;
const GONE = Symbol('gone');

/** A breakpoint that has fired, and the entity it fired for. */
export interface Hit {
  readonly label: string;
  readonly entity: EntityKey | undefined;
}

/** Looks at the world, and gives the entity, or true, if something has happened since it last looked. */
type Watcher = (() => EntityKey | boolean) & { looksBack?: boolean };

interface Entry {
  readonly info: Breakpoint;
  readonly spec: BreakpointSpec;
  readonly watcher: Watcher | undefined;
}

/** A world's breakpoints. They look at the live world, so they are exact however history is thinned. */
export class Breakpoints {
  private readonly adapter: WorldAdapter;
  private readonly time: Time;
  private entries: Entry[] = [];
  private nextId = 1;

  constructor(adapter: WorldAdapter, time: Time) {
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
    this.entries = [
      ...this.entries.filter((entry) => entry.info.label !== label || entry.info.kind !== spec.kind),
      { info, spec, watcher },
    ];
    return info;
  }

  setEnabled(id: number, enabled: boolean): null {
    this.find(id).info.enabled = enabled;
    this.rebase();
    return null;
  }

  remove(id: number): null {
    const entry = this.find(id);
    this.entries = this.entries.filter((other) => other !== entry);
    return null;
  }

  /** Takes the world as it is now for granted: after an edit or a seek, which are not the game's doing. */
  rebase(): void {
    for (const { info, watcher } of this.entries) if (info.enabled) watcher?.();
  }

  /** Whether one of them needs a snapshot after every system. */
  get needsDetail(): boolean {
    return this.entries.some(({ info, watcher }) => info.enabled && watcher?.looksBack);
  }

  /** The first hit among those that watch entities and values. All of them look, so that none fires later for the same change. */
  checkWorld(): Hit | undefined {
    return this.check(({ watcher }) => watcher?.() ?? false);
  }

  checkSystem({ id }: SystemRef): Hit | undefined {
    return this.check(({ spec }) => spec.kind === 'system' && spec.system === id);
  }

  checkEvent(name: string, entity: EntityKey | undefined): Hit | undefined {
    return this.check(({ spec }) => spec.kind === 'event' && spec.name === name && (entity ?? true));
  }

  checkFrame(frame: number): Hit | undefined {
    return this.check(({ spec }) => spec.kind === 'frame' && spec.frame === frame);
  }

  private check(test: (entry: Entry) => EntityKey | boolean): Hit | undefined {
    let first: Hit | undefined;
    for (const entry of this.entries) {
      const fired = entry.info.enabled && test(entry);
      if (fired === false) continue;
      entry.info.hits++;
      first ??= { label: entry.info.label, entity: fired === true ? undefined : fired };
    }
    return first;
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
        const { id, name } = findSystem(this.adapter, spec.system);
        return { spec: { kind: 'system', system: id }, label: `before ${name}` };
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

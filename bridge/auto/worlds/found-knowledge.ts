import type { ScheduledSystem } from '../../../ecs/schedule/system.js';
import type { EntityKey, SystemRef, WorldAdapter } from '../../adapters/interface/adapter.js';
import type { ScheduleHost, SystemKnowledge } from '../../adapters/polled/own-loop.js';
import type { SystemMatch, SystemOutline } from '../../protocol/views.js';
import type { FoundSystem } from '../systems/found-system.js';
import type { GameParts } from './driven-world.js';

/** Says where the systems of a transformed game are written, and what they have been seen to use. */
export class FoundKnowledge implements SystemKnowledge {
  private readonly adapter: WorldAdapter;
  private readonly entries: ReadonlyMap<FoundSystem, ScheduledSystem>;
  private readonly host: ScheduleHost;
  private readonly game: GameParts;
  /** How many components each system was known to write when that was last looked at. */
  private readonly written = new WeakMap<ScheduledSystem, number>();

  constructor(adapter: WorldAdapter, entries: FoundKnowledge['entries'], host: ScheduleHost, game: GameParts) {
    this.adapter = adapter;
    this.entries = entries;
    this.host = host;
    this.game = game;
  }

  complete(outline: SystemOutline): SystemOutline {
    const system = this.systemOf(outline.id);
    if (system === undefined) return outline;
    const used = this.game.libraries.outline(system.usage, this.adapter);
    const writes = [...new Set([...outline.writes, ...used.writes])];
    return {
      ...outline,
      ...used,
      writes,
      reads: used.reads.filter((name) => !writes.includes(name)),
      resources: [...new Set([...used.resources, ...this.game.tracker.namesUsedBy(system)])],
      site: system.fn.site,
      alwaysIsChosen: system.choice !== undefined,
    };
  }

  matching(entity: EntityKey): SystemMatch[] {
    return this.inOrder().flatMap(([system, { id, name, isOn }]) => {
      const match = this.game.libraries.match(system.usage, this.adapter, entity);
      const caveat = match?.fails === null && !isOn ? 'switched off' : match?.caveat;
      return match ? [{ id: String(id), name, fails: match.fails, caveat }] : [];
    });
  }

  queriesOf(archetype: number): { system: SystemRef; text: string }[] {
    return this.inOrder().flatMap(([system, { id, name }]) =>
      this.game.libraries
        .queriesOf(system.usage, this.adapter, archetype)
        .map((text) => ({ system: { id: String(id), name }, text })),
    );
  }

  setAlways(id: string, always: boolean | undefined): void {
    const system = this.systemOf(id);
    if (system) system.choice = always;
    this.game.tracker.review();
  }

  /** A system that has changed a component of plain values does more than draw. */
  learnFromWrites(): void {
    for (const [system, entry] of this.entries) {
      const writes = this.host.writesOf(entry);
      if (writes.size === (this.written.get(entry) ?? 0)) continue;
      this.written.set(entry, writes.size);
      const components = this.game.router.asOwn(() => this.adapter.reader.components());
      const isPlain = ({ kind }: { kind: string }) => kind !== 'object';
      system.changesWorld = true;
      system.changesData ||= components.some(({ name, fields }) => writes.has(name) && fields.every(isPlain));
    }
  }

  private systemOf(id: string): FoundSystem | undefined {
    return [...this.entries].find(([, entry]) => String(entry.id) === id)?.[0];
  }

  private inOrder(): [FoundSystem, ScheduledSystem][] {
    const { systems } = this.host.schedule;
    return [...this.entries].sort(([, a], [, b]) => systems.indexOf(a) - systems.indexOf(b));
  }
}

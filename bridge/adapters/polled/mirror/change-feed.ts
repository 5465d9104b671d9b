import { sameItems } from '../../../history/snapshots/captured.js';
import type { ChangeListener, EntityKey } from '../../interface/adapter.js';
import type { ComponentType } from '../components/component-type.js';
import type { Mirror, Table } from './mirror.js';

type Targets = Map<ComponentType, Map<EntityKey, EntityKey[]>>;

function targetsIn<Handle>({ tables, entities }: Mirror<Handle>): Targets {
  const all: Targets = new Map();
  for (const { types, slots, keys } of tables) {
    for (const type of types) {
      const { pairs } = type;
      if (pairs === undefined) continue;
      const bySource = all.get(type) ?? new Map();
      all.set(type, bySource);
      for (const [row, slot] of slots.entries())
        bySource.set(
          keys[row],
          pairs.targets(slot).map((target) => entities.keys[target]),
        );
    }
  }
  return all;
}

/** Reports the structural changes that each poll finds, until the returned function is called. */
export function watchMirror<Handle>(mirror: Mirror<Handle>, listener: ChangeListener): () => void {
  mirror.poll();
  let targets = targetsIn(mirror);
  /** The entities spawned or despawned since the last poll. Their pairs are not reported separately. */
  const spawnedOrDespawned = new Set<EntityKey>();
  const reportTypes = (kind: 'add' | 'remove', entity: EntityKey, table: Table, other: Table) => {
    for (const type of table.types) if (!type.pairs && !other.types.includes(type)) listener(kind, entity, [type.name]);
  };
  const reportPairs = (kind: 'add' | 'remove', ours: Targets, theirs: Targets) => {
    for (const [type, bySource] of ours) {
      for (const [source, held] of bySource) {
        const others = theirs.get(type)?.get(source) ?? [];
        if (spawnedOrDespawned.has(source) || sameItems(held, others)) continue;
        for (const target of held) if (!others.includes(target)) listener(kind, source, [type.name], target);
      }
    }
  };
  return mirror.listeners.add({
    moved: (entity, from, to) => {
      if (to?.slots.length === 1) listener('archetypeAdded', undefined, to.names);
      if (from && to) {
        reportTypes('remove', entity, from, to);
        reportTypes('add', entity, to, from);
      } else {
        spawnedOrDespawned.add(entity);
        listener(to ? 'spawn' : 'despawn', entity, (to ?? from)?.names ?? []);
      }
      if (from?.slots.length === 0) listener('archetypeRemoved', undefined, from.names);
    },
    polled: () => {
      const now = targetsIn(mirror);
      reportPairs('remove', targets, now);
      reportPairs('add', now, targets);
      targets = now;
      spawnedOrDespawned.clear();
    },
  });
}

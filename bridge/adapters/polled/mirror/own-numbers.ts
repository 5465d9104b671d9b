import type { EntityKey, OwnNumbers } from '../../interface/adapter.js';
import type { Mirror } from './mirror.js';

/** Finds entities by the numbers that their library gives the game. */
export function ownNumbersIn<Handle>(mirror: Mirror<Handle>): OwnNumbers {
  const { library, entities } = mirror;
  const keyOf = (handle: Handle | undefined) => {
    mirror.refresh();
    const token = handle === undefined ? undefined : library.tokenOf(handle);
    return token && entities.keyOfToken.get(token);
  };
  const handleOf = (entity: EntityKey) => {
    mirror.refresh();
    return entities.entryAt[entities.slotOf(entity) ?? -1]?.handle;
  };
  if (library.assignedIds) {
    return {
      keyOf: (id) => keyOf(library.assignedIds?.()?.idToEntity.get(id)),
      numberOf: (entity) => library.assignedIds?.()?.entityToId.get(handleOf(entity) as Handle),
      slotOf: () => undefined,
    };
  }
  return {
    // A koota handle is a signed 32-bit number, which loses its sign if the game stores it in a Uint32Array.
    keyOf: (number) => keyOf(number as Handle) ?? keyOf((number | 0) as Handle),
    numberOf: (entity) => handleOf(entity) as number | undefined,
    slotOf: (number) => library.slotOf(number as Handle),
  };
}

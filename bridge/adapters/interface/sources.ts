import type { EntityKey, WorldReader } from './adapter.js';

/** `WorldReader.sources`, for a reader that has no index by target and so goes through its pairs. */
export function sourcesByPairs(reader: WorldReader, target: EntityKey, relation: string | undefined): EntityKey[] {
  const relations =
    relation === undefined
      ? reader
          .components()
          .filter(({ kind }) => kind === 'relation')
          .map(({ name }) => name)
      : [relation];
  const found = relations
    .map((name) => reader.pairs(name))
    .flatMap(({ sources, targets }) => sources.filter((_, i) => targets[i] === target));
  return [...new Set(found)].sort((a, b) => a - b);
}

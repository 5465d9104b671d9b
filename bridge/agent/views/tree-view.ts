import type { EntityKey, WorldReader } from '../../adapters/interface/adapter.js';
import { findRelation, toKey } from '../../adapters/interface/find-in-world.js';
import type { ViewParams, ViewResult } from '../../protocol/views.js';
import type { Work } from '../job.js';
import { Scratch } from '../query/scratch.js';
import { Labels } from './labels.js';

/** Entities visited between two yields. */
const STRIDE = 4096;

/** Up to this many entities outside the tree come in id order, and more as they are stored. */
const ID_ORDER_LIMIT = 20_000;

type Node = { entity: EntityKey; depth: number; parent: EntityKey | undefined };
type Children = Map<EntityKey, EntityKey[]>;

const ascending = (a: number, b: number) => a - b;

/** The targets that have no target of their own, and one of each cycle that none of those leads to. */
function* findRoots(children: Children, sources: Set<EntityKey>): Work<EntityKey[]> {
  const parents = [...children.keys()].sort(ascending);
  const roots: EntityKey[] = [];
  const reached = new Set<EntityKey>();
  for (const root of [...parents.filter((parent) => !sources.has(parent)), ...parents]) {
    if (reached.has(root)) continue;
    roots.push(root);
    const stack = [root];
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      if (reached.has(next)) continue;
      if (reached.add(next).size % STRIDE === 0) yield;
      for (const child of children.get(next) ?? []) if (children.has(child)) stack.push(child);
    }
  }
  return roots;
}

/** The nodes in the order they are shown. An entity that is reached twice is opened only the first time. */
function* flatten(
  roots: EntityKey[],
  children: Children,
  open: Set<EntityKey>,
  visit: (node: Node) => void,
): Work<void> {
  const stack: Node[] = roots.reverse().map((entity) => ({ entity, depth: 0, parent: undefined }));
  for (let node = stack.pop(), count = 1; node !== undefined; node = stack.pop(), count++) {
    visit(node);
    const { entity: parent, depth } = node;
    if (open.delete(parent))
      for (const entity of children.get(parent)?.sort(ascending).reverse() ?? [])
        stack.push({ entity, depth: depth + 1, parent });
    if (count % STRIDE === 0) yield;
  }
}

/** One window of the tree that a relation makes, followed by the entities that are no part of it. */
export function* readTree(
  reader: WorldReader,
  { relation, open, offset, limit }: ViewParams<'tree'>,
): Work<ViewResult<'tree'>> {
  const { name } = findRelation(reader, relation);
  const { sources, targets } = reader.pairs(name);
  const unrelated = reader
    .archetypes()
    .filter(({ components }) => !components.includes(name))
    .map(({ entities, count }) => new Scratch().copy(entities, count));
  const children: Children = new Map();
  const related = new Set<EntityKey>();
  for (const [i, target] of targets.entries()) {
    if (!children.get(target)?.push(sources[i])) children.set(target, [sources[i]]);
    related.add(sources[i]);
    if (i % STRIDE === 0) yield;
  }

  const nodes: Node[] = [];
  let total = 0;
  const visit = (node: Node) => total++ >= offset && nodes.length < limit && nodes.push(node);
  yield* flatten(yield* findRoots(children, related), children, new Set(open.map(toKey)), visit);
  const stored = unrelated.reduce((sum, { length }) => sum + length, 0);
  const all = total + stored - [...children.keys()].filter((parent) => !related.has(parent)).length;
  for (const entities of stored > ID_ORDER_LIMIT
    ? unrelated
    : [unrelated.flatMap((list) => Array.from(list)).sort(ascending)]) {
    for (let i = 0; i < entities.length && nodes.length < limit; i++) {
      if (!children.has(entities[i])) visit({ entity: entities[i], depth: 0, parent: undefined });
      if (i % STRIDE === 0) yield;
    }
  }
  const labels = new Labels(reader);
  const rows = nodes.map(({ entity, depth, parent }) => ({
    ...labels.named(entity),
    depth,
    children: children.get(entity)?.length ?? 0,
    parent: parent?.toString() ?? null,
  }));
  return { total: all, rows };
}

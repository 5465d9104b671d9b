import type { Part, Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { PairTest } from '../storage/relations.js';
import type { Table } from '../storage/table.js';

/** What an entity must have or lack. */
export type Condition =
  | { readonly op: 'has'; readonly part: Part }
  /** Has a pair of any relation with this target. */
  | { readonly op: 'targets'; readonly target: Entity }
  /** Has nothing but these types. */
  | { readonly op: 'only'; readonly types: readonly Type[] }
  | { readonly op: 'not'; readonly inner: Condition }
  | { readonly op: 'all' | 'any'; readonly inner: readonly Condition[] };

/** Whether an entity of `table` meets `condition`. Without `hasPair` it is undefined where that depends on the entity. */
export function holds(condition: Condition, table: Table, hasPair?: PairTest): boolean | undefined {
  switch (condition.op) {
    case 'has': {
      const { type, target } = condition.part;
      return table.has(type) && (target === 0 || hasPair?.(type, target));
    }
    case 'targets':
      return table.hasRelations && hasPair && table.types.some((t) => t.isRelation && hasPair(t, condition.target));
    case 'only':
      return table.types.every((type) => type.variant !== undefined || condition.types.includes(type));
    case 'not': {
      const inner = holds(condition.inner, table, hasPair);
      return inner === undefined ? undefined : !inner;
    }
    default: {
      const decisive = condition.op === 'any';
      let result: boolean | undefined = !decisive;
      for (const inner of condition.inner) {
        const value = holds(inner, table, hasPair);
        if (value === decisive) return decisive;
        if (value === undefined) result = undefined;
      }
      return result;
    }
  }
}

/** The single tests in `condition`, without the `not`, `all` and `any` around them. */
export function leaves(condition: Condition): Condition[] {
  if (condition.op === 'not') return leaves(condition.inner);
  return 'inner' in condition ? condition.inner.flatMap(leaves) : [condition];
}

/** The condition of having no type but those that `conditions` name, and `more`. */
export function onlyOf(conditions: readonly Condition[], more: readonly Type[]): Condition {
  const named = conditions.flatMap(leaves).flatMap((leaf) => (leaf.op === 'has' ? [leaf.part.type] : []));
  return { op: 'only', types: [...named, ...more].map((type) => type.variant?.family ?? type) };
}

/** Whether `condition` names a target, so that the table alone cannot decide it. */
export function namesTarget(condition: Condition): boolean {
  return leaves(condition).some((leaf) => leaf.op === 'targets' || (leaf.op === 'has' && leaf.part.target !== 0));
}

/** A part in the text of a query, where a target is the whole id. */
const asTerm = ({ type, target }: Part) => (target === 0 ? type.name : `(${type.name}, #${target})`);

/** `condition` as text. With `name` giving ids, it is a key that two different conditions never share. */
export function describeCondition(
  condition: Condition,
  name: (part: Part) => string = asTerm,
  nameTarget = (target: Entity) => `#${target}`,
): string {
  switch (condition.op) {
    case 'has':
      return name(condition.part);
    case 'targets':
      return `(*, ${nameTarget(condition.target)})`;
    case 'only':
      return name === asTerm
        ? 'nothing else'
        : `only(${condition.types.map(({ definition }) => name(definition)).join(', ')})`;
    case 'not':
      return `!${describeCondition(condition.inner, name, nameTarget)}`;
    default: {
      const inner = condition.inner.map((item) => describeCondition(item, name, nameTarget));
      return `(${inner.join(condition.op === 'any' ? ' || ' : ', ')})`;
    }
  }
}

/** The conditions that must all hold, with nested `all` groups replaced by their members. */
export function flatten(conditions: readonly Condition[]): Condition[] {
  return conditions.flatMap((condition) => (condition.op === 'all' ? flatten(condition.inner) : [condition]));
}

/** Whether having `a` means having `b`. */
function implies(a: Part, b: Part): boolean {
  return a.type.variant?.family === b.type || (a.type === b.type && (b.target === 0 || a.target === b.target));
}

function clashOf(a: Condition, b: Condition): string | undefined {
  const both = `both ${describeCondition(a)} and ${describeCondition(b)}`;
  if (a.op === 'has' && b.op === 'has') {
    const [one, other] = [a.part, b.part];
    const family = one.type.variant?.family;
    if (family && one.type !== other.type && other.type.variant?.family === family) {
      return `it needs ${both}, and an entity has one value of ${family.name}`;
    }
    if (one.type === other.type && one.type.single && one.target && other.target && one.target !== other.target) {
      return `it needs ${both}, and ${one.type.name} has a single target`;
    }
  }
  if (a.op === 'has' && b.op === 'only' && !b.types.includes(a.part.type.variant?.family ?? a.part.type)) {
    return `it needs ${describeCondition(a)}, which exclusive() ruled out before it`;
  }
  if (b.op !== 'not') return undefined;
  if (a.op === 'has' && b.inner.op === 'has' && implies(a.part, b.inner.part)) return `it needs ${both}`;
  const target = a.op === 'has' ? a.part.target : a.op === 'targets' ? a.target : 0;
  return b.inner.op === 'targets' && b.inner.target === target ? `it needs ${both}` : undefined;
}

/** Pushes each `not` down to the leaves. */
function normalise(condition: Condition, negated = false): Condition {
  if (condition.op === 'not') return normalise(condition.inner, !negated);
  if (!('inner' in condition)) return negated ? { op: 'not', inner: condition } : condition;
  const op = (condition.op === 'all') === negated ? 'any' : 'all';
  return { op, inner: condition.inner.map((inner) => normalise(inner, negated)) };
}

/** Why no entity can ever meet all of `conditions`, or undefined if one can. */
export function whyImpossible(conditions: readonly Condition[]): string | undefined {
  const all = flatten(conditions.map((condition) => normalise(condition)));
  const facts = all.filter((condition) => condition.op !== 'any');
  for (const a of facts) {
    for (const b of facts) {
      const clash = clashOf(a, b);
      if (clash !== undefined) return clash;
    }
  }
  const choice = all.find((condition) => condition.op === 'any');
  if (choice?.op !== 'any') return undefined;
  const rest = all.filter((condition) => condition !== choice);
  const reasons: string[] = [];
  for (const branch of choice.inner) {
    const reason = whyImpossible([...rest, branch]);
    if (reason === undefined) return undefined;
    reasons.push(reason);
  }
  return reasons.length === 0 ? 'anyOf() lists nothing' : [...new Set(reasons)].join(', or else ');
}

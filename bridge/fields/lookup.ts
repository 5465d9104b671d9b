import { didYouMean, TickscopeError } from '../from-runtime.js';
import { entityText } from '../protocol/entity-text.js';
import type { ComponentInfo, FieldInfo, PathKey } from '../protocol/views.js';
import { describePath } from '../values/value-path.js';

/** The item called `name`. Without an exact match it ignores letter case, provided that only one item then matches. */
export function findNamed<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const exact = items.find((item) => item.name === name);
  if (exact) return exact;
  const loose = items.filter((item) => item.name.toLowerCase() === name.toLowerCase());
  return loose.length === 1 ? loose[0] : undefined;
}

const at = (column: number | undefined) => (column === undefined ? '' : ` at column ${column}`);
export const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);

export function findComponent(
  all: readonly ComponentInfo[],
  name: string,
  column?: number,
  what = 'component',
): ComponentInfo {
  const found = findNamed(all, name);
  if (found) return found;
  throw new TickscopeError(
    `unknown-${what}`,
    `Unknown ${what} "${name}"${at(column)}.${didYouMean(name, namesOf(all))}`,
    column,
  );
}

export function findField({ name: owner, fields }: ComponentInfo, name: string, column?: number): FieldInfo {
  const found = findNamed(fields, name);
  if (found) return found;
  const listed = fields.length === 0 ? ' It has no fields.' : ` It has ${namesOf(fields).join(', ')}.`;
  const hint = didYouMean(name, namesOf(fields)) || listed;
  throw new TickscopeError('unknown-field', `${owner} has no field "${name}"${at(column)}.${hint}`, column);
}

/** A path as people read it. In a relation, the key after the name is a target. */
export function pathText(components: readonly ComponentInfo[], path: readonly PathKey[]): string {
  const [name, target, ...rest] = path;
  const isPair =
    findNamed(components, String(name))?.kind === 'relation' &&
    (typeof target === 'string' || typeof target === 'number');
  return describePath(isPair ? [name, entityText(target).replace(/^#+/, ''), ...rest] : path);
}

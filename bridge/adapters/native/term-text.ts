import type { Part } from '../../../ecs/components/type.js';
import { quoteName } from '../../protocol/query/tokenize.js';

/** A component, pair or shared value as a term of the query language. */
export function termOf({ type, target }: Part): string {
  if (!type.variant) return target === 0 ? quoteName(type.name) : `(${quoteName(type.name)}, #${target})`;
  const { family, value } = type.variant;
  const literal =
    typeof value === 'string' ? quoteName(value) : `${family.family?.field.kind === 'entity' ? '#' : ''}${value}`;
  return `(${quoteName(family.name)} == ${literal})`;
}

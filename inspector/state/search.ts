import { type ComponentInfo, TickscopeError } from '../../bridge/client/index.js';
import { nameFieldOf } from '../../bridge/fields/component-form.js';
import { isNumberKind } from '../../bridge/fields/field-check.js';
import { labelFields } from '../../bridge/fields/label-fields.js';
import { keyOfText } from '../../bridge/protocol/entity-text.js';
import { withWireIds } from '../../bridge/protocol/query/id-spelling.js';
import { quoteName, tokenize } from '../../bridge/protocol/query/tokenize.js';

/** Whether the query bar's text is words or a number to look for, rather than a query. */
export function isPlainSearch(text: string, components: readonly ComponentInfo[]): boolean {
  const words = text.trim().toLowerCase();
  return (
    words !== '' && !/[,!?()|&<>=~*."'“”#]/.test(words) && !components.some(({ name }) => name.toLowerCase() === words)
  );
}

/** The path of the field that names entities, in a world that has one. */
export function namePath(components: readonly ComponentInfo[]): [string, string] | undefined {
  const info = components.find(nameFieldOf);
  return info && [info.name, nameFieldOf(info)?.name ?? ''];
}

/**
 * The query for the entity that `text` names, by its id or by the number that the game uses for it. Undefined if `text`
 * is neither.
 */
export function idQuery(text: string): string | undefined {
  const key = keyOfText(text);
  if (key === undefined) return undefined;
  return text.includes('~') ? `#${key}` : `#${key} || slot(${key})`;
}

/** The query for entities whose name or label holds `text`, or whose id or number it is. */
export function searchQuery(text: string, components: readonly ComponentInfo[]): string {
  const words = text.trim();
  if (words === '') return '';
  const labels = labelFields(components).filter(({ field }) => !isNumberKind(field.kind));
  const paths = [namePath(components), ...labels.map(({ component, field }) => [component, field.name])];
  const terms = new Set([
    idQuery(words),
    ...paths.map((path) => path && `${path.map(quoteName).join('.')} ~ "${words.replace(/["\\]/g, '\\$&')}"`),
    ...components.map(({ name }) => name.toLowerCase() === words.toLowerCase() && quoteName(name)),
  ]);
  // With nothing to search in, `#-1` stands for a query that has no match.
  return [...terms].filter(Boolean).join(' || ') || '#-1';
}

/** The query to send to the game for the query bar's text. */
export const queryOf = (text: string, components: readonly ComponentInfo[]) =>
  isPlainSearch(text, components) ? searchQuery(text, components) : (idQuery(text.trim()) ?? withWireIds(text));

/** Corrects an error's column. The game counted it in the query that `queryOf` made, and the user sees `text`. */
export function faultAsTyped(fault: TickscopeError, text: string): TickscopeError {
  const index = tokenize(withWireIds(text)).findIndex(({ start }) => start + 1 === fault.column);
  if (index < 0) return fault;
  const column = tokenize(text)[index].start + 1;
  return new TickscopeError(fault.code, fault.message.replace(`column ${fault.column}`, `column ${column}`), column);
}

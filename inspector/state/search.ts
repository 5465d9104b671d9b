import type { ComponentInfo } from '../../bridge/client/index.js';
import { nameFieldOf } from '../../bridge/protocol/component-form.js';
import { quoteName } from '../../bridge/protocol/query/tokenize.js';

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

/** The query for entities whose name holds `text`, or whose id or slot it is. */
export function searchQuery(text: string, components: readonly ComponentInfo[]): string {
  const words = text.trim();
  if (words === '') return '';
  const name = namePath(components)?.map(quoteName).join('.');
  const id = /^#?(\d{1,15})$/.exec(words)?.[1];
  const terms = [id && `#${id} || slot(${id})`, name && `${name} ~ "${words.replace(/["\\]/g, '\\$&')}"`];
  // No entity has a negative id.
  return terms.filter(Boolean).join(' || ') || '#-1';
}

/** What the query bar's text asks the game. */
export const queryOf = (text: string, components: readonly ComponentInfo[]) =>
  isPlainSearch(text, components) ? searchQuery(text, components) : text;

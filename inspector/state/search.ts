import type { ComponentInfo } from '../../bridge/client/index.js';

/** Whether the query bar's text is words or a number to look for, rather than a query. */
export function isPlainSearch(text: string, components: readonly ComponentInfo[]): boolean {
  const words = text.trim().toLowerCase();
  return (
    words !== '' && !/[,!?()|&<>=~*."'“”#]/.test(words) && !components.some(({ name }) => name.toLowerCase() === words)
  );
}

/** The query for entities whose name holds `text`, or whose id it is. */
export function searchQuery(text: string): string {
  const words = text.trim();
  if (words === '') return '';
  const byName = `Name ~ "${words.replace(/["\\]/g, '\\$&')}"`;
  return /^#?\d{1,15}$/.test(words) ? `#${words.replace('#', '')} || ${byName}` : byName;
}

/** What the query bar's text asks the game. */
export const queryOf = (text: string, components: readonly ComponentInfo[]) =>
  isPlainSearch(text, components) ? searchQuery(text) : text;

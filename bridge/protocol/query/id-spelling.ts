import { entityText, keyOfText } from '../entity-text.js';
import { tokenize } from './tokenize.js';

function respell(query: string, spell: (key: number) => string): string {
  return tokenize(query).reduceRight((text, token) => {
    const key = token.kind === 'id' ? keyOfText(token.text) : undefined;
    return key === undefined ? text : text.slice(0, token.start) + spell(key) + text.slice(token.end);
  }, query);
}

/** A query with its ids as people read them, such as `#116~1`. Quoted text stays as it is. */
export const withReadableIds = (query: string): string => respell(query, entityText);

/** A query with its ids as they are on the wire, which a game of any version understands. */
export const withWireIds = (query: string): string => respell(query, (key) => `#${key}`);

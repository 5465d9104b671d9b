import type { ComponentInfo, FieldInfo } from '../protocol/views.js';
import { isNumberKind } from './field-check.js';

/** What fields that tell entities apart are called, the most telling first. */
const WORDS = ['name', 'label', 'title', 'id', 'type', 'kind'];

export interface LabelField {
  readonly component: string;
  readonly field: FieldInfo;
  /** The field's name in lower case, or the component's where that has just the one field. */
  readonly word: string;
}

/** The fields that can label an entity that has no name, the most telling first. */
export function labelFields(components: readonly ComponentInfo[]): LabelField[] {
  const found = components.flatMap(({ name: component, kind, fields }) =>
    (kind === 'component' ? fields : []).flatMap((field) => {
      const names = fields.length === 1 ? [field.name, component] : [field.name];
      const word = names.map((name) => name.toLowerCase()).find((name) => WORDS.includes(name));
      const isPlain = ['string', 'enum', 'object'].includes(field.kind) || (isNumberKind(field.kind) && !field.link);
      return word !== undefined && isPlain ? { component, field, word } : [];
    }),
  );
  return found.sort((a, b) => WORDS.indexOf(a.word) - WORDS.indexOf(b.word));
}

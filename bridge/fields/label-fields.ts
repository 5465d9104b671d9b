import type { ComponentInfo, FieldInfo } from '../protocol/views.js';
import { isNumberKind } from './field-check.js';

/** The names of fields that can label an entity, best first. */
const WORDS = ['name', 'label', 'title', 'id', 'type', 'kind'];

export interface LabelField {
  readonly component: string;
  readonly field: FieldInfo;
  /** Which of `WORDS` it matched: its own name in lower case, or the component's if that has just this one field. */
  readonly word: string;
}

/** The fields that can label an entity that has no name, best first. */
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

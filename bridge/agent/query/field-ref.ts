import type { ArchetypeReader } from '../../adapters/interface/adapter.js';
import { fromField, isValuePath } from '../../fields/component-form.js';
import { isNumberKind } from '../../fields/field-check.js';
import { findComponent, findField } from '../../fields/lookup.js';
import { TickscopeError } from '../../from-runtime.js';
import { parsePath } from '../../protocol/query/parse.js';
import { isObject } from '../../protocol/value-shape.js';
import type { ComponentInfo, FieldInfo, FieldPath, PathKey } from '../../protocol/views.js';
import { describePath, peekAt } from '../../values/value-path.js';
import { cellsOf } from './cells.js';
import type { Scratch } from './scratch.js';

/**
 * Resolves `Component.value` for a `direct` component: the value's own field `value` if it has one, and else the whole
 * value.
 */
function valueIn(held: unknown): unknown {
  const part = isObject(held) ? peekAt(held, ['value']) : undefined;
  return part === undefined ? held : part;
}

/** A path in a query or a sort, resolved to a field of a component and any keys inside that field's object. */
export class FieldRef {
  readonly component: ComponentInfo;
  readonly field: FieldInfo;
  readonly inside: readonly PathKey[];
  /** As it was written. */
  readonly path: string;
  private readonly mayMeanPart: boolean;

  /** A component with one field needs no key. `column` is the position in the query that an error points to. */
  constructor(component: ComponentInfo, keys: readonly PathKey[], column?: number) {
    const [first, ...inside] = fromField(component, keys);
    const { name, kind, fields } = component;
    const refuse = (cause: string) =>
      new TickscopeError('bad-query', `${cause}${column ? ` at column ${column}` : ''}.`, column);
    if (kind === 'relation') throw refuse(`${name} is a relation: test it as (${name}, #12) or (${name}, *)`);
    if (fields.length === 0) throw refuse(`${name} has no values`);
    if (first === undefined && fields.length > 1)
      throw refuse(`Name a field of ${name}, such as ${name}.${fields[0].name},`);
    this.component = component;
    this.field = first === undefined ? fields[0] : findField(component, describePath([first]), column);
    this.inside = inside;
    this.path = describePath([name, ...keys]);
    this.mayMeanPart = isValuePath(component, keys) && this.field.kind === 'object';
    if (inside.length > 0 && this.field.kind !== 'object')
      throw refuse(`${name}.${this.field.name} has nothing inside it`);
  }

  static of(infos: readonly ComponentInfo[], path: FieldPath): FieldRef {
    const [name, ...keys] = parsePath(path);
    return new FieldRef(findComponent(infos, name), keys);
  }

  /**
   * The field's typed array, if it is a number and has one. Reading that is faster than `in`, whose calls allocate each
   * float.
   */
  numbersIn(archetype: ArchetypeReader, scratch: Scratch | false): ArrayLike<number> | undefined {
    if (!isNumberKind(this.field.kind) || !archetype.components.includes(this.component.name)) return undefined;
    const column = archetype.column?.(this.component.name, this.field.name) as ArrayLike<number> | undefined;
    if (column === undefined || !ArrayBuffer.isView(column)) return undefined;
    return scratch ? scratch.copy(column, archetype.count) : column;
  }

  /** Returns a function that reads the value by row, or undefined for an archetype without the component. */
  in(archetype: ArchetypeReader, scratch: Scratch | false): ((row: number) => unknown) | undefined {
    if (!archetype.components.includes(this.component.name)) return undefined;
    const read = cellsOf(archetype, this.component.name, this.field, scratch);
    if (this.inside.length === 0 && !this.mayMeanPart) return read;
    return (row) => {
      try {
        const held = read(row);
        return this.mayMeanPart ? valueIn(held) : peekAt(held, this.inside);
      } catch {
        // One value that cannot be read must not fail the whole query.
        return undefined;
      }
    };
  }
}

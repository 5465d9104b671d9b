import type { ArchetypeReader } from '../../adapters/interface/adapter.js';
import { fromField, saysValue } from '../../fields/component-form.js';
import { isNumberKind } from '../../fields/field-check.js';
import { findComponent, findField } from '../../fields/lookup.js';
import { TickscopeError } from '../../from-runtime.js';
import { parsePath } from '../../protocol/query/parse.js';
import { isObject } from '../../protocol/value-shape.js';
import type { ComponentInfo, FieldInfo, FieldPath, PathKey } from '../../protocol/views.js';
import { describePath, peekAt } from '../../values/value-path.js';
import { cellsOf } from './cells.js';
import type { Scratch } from './scratch.js';

/** What `name.value` means of a bare value: its own field of that name if it has one, live or as read from the past. */
function valueIn(held: unknown): unknown {
  const part = isObject(held) ? peekAt(held, ['value']) : undefined;
  return part === undefined ? held : part;
}

/** A field of a component, and any keys inside the object it holds. */
export class FieldRef {
  readonly component: ComponentInfo;
  readonly field: FieldInfo;
  readonly inside: readonly PathKey[];
  /** As it was written. */
  readonly path: string;
  private readonly mayMeanPart: boolean;

  /** A component with one field needs no key. `column` is the place in the query to blame. */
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
    this.mayMeanPart = saysValue(component, keys) && this.field.kind === 'object';
    if (inside.length > 0 && this.field.kind !== 'object')
      throw refuse(`${name}.${this.field.name} has nothing inside it`);
  }

  static of(infos: readonly ComponentInfo[], path: FieldPath): FieldRef {
    const [name, ...keys] = parsePath(path);
    return new FieldRef(findComponent(infos, name), keys);
  }

  /** Its typed array, where it is a number that has one. Reading that allocates nothing, as a call that gives a float does. */
  numbersIn(archetype: ArchetypeReader, frozen: Scratch | false): ArrayLike<number> | undefined {
    if (!isNumberKind(this.field.kind) || !archetype.components.includes(this.component.name)) return undefined;
    const column = archetype.column?.(this.component.name, this.field.name) as ArrayLike<number> | undefined;
    if (column === undefined || !ArrayBuffer.isView(column)) return undefined;
    return frozen ? frozen.copy(column, archetype.count) : column;
  }

  /** Reads it by row, or gives undefined for an archetype without the component. */
  in(archetype: ArchetypeReader, frozen: Scratch | false): ((row: number) => unknown) | undefined {
    if (!archetype.components.includes(this.component.name)) return undefined;
    const read = cellsOf(archetype, this.component.name, this.field, frozen);
    if (this.inside.length === 0 && !this.mayMeanPart) return read;
    return (row) => {
      try {
        const held = read(row);
        return this.mayMeanPart ? valueIn(held) : peekAt(held, this.inside);
      } catch {
        // One value that cannot be read must not cost the whole query.
        return undefined;
      }
    };
  }
}

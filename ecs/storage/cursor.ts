import { TickscopeError } from '../basics/error.js';
import { type Field, fromCell, toCell } from '../components/field.js';
import type { Type } from '../components/type.js';
import type { Cells } from './column.js';
import type { Store } from './store.js';

/** The row that a set of cursors reads and writes. They share it, so one assignment moves them all. */
export class CurrentRow {
  row = 0;
}

/** The column that one property of a cursor reads and writes. */
class CurrentCells {
  cells: Cells;

  constructor(cells: Cells) {
    this.cells = cells;
  }
}

/**
 * The cases are the same on purpose. A JavaScript engine optimises each place in the source for the few array types that
 * it has seen there, so one case for all types would put every field of every game on the slow path.
 */
function accessors(type: Type, name: string, field: Field, source: CurrentCells, at: CurrentRow): PropertyDescriptor {
  switch (field.kind) {
    case 'f32':
      return {
        get: () => source.cells[at.row],
        set: (value) => {
          source.cells[at.row] = value;
        },
      };
    case 'f64':
      return {
        get: () => source.cells[at.row],
        set: (value) => {
          source.cells[at.row] = value;
        },
      };
    case 'i32':
    case 'u32':
    case 'color':
      return {
        get: () => source.cells[at.row],
        set: (value) => {
          source.cells[at.row] = value;
        },
      };
    case 'i8':
    case 'i16':
    case 'u8':
    case 'u16':
      return {
        get: () => source.cells[at.row],
        set: (value) => {
          source.cells[at.row] = value;
        },
      };
    default:
      return {
        get: () => fromCell(field, source.cells[at.row]),
        set: (value) => {
          source.cells[at.row] = toCell(field, value, type.name, name);
        },
      };
  }
}

/** An object whose properties read and write one row of a component's columns. */
export class Cursor {
  readonly view: Record<string, unknown>;
  private readonly sources: CurrentCells[];

  constructor(store: Store, at: CurrentRow, writable: boolean) {
    const { type } = store;
    // A prototype of its own gives the view its own hidden class, which lets the accessors be inlined.
    this.view = Object.create({});
    this.sources = store.columns.map(({ cells }) => new CurrentCells(cells));
    for (const [i, name] of type.names.entries()) {
      const descriptor = accessors(type, name, type.fields[i], this.sources[i], at);
      if (!writable) {
        descriptor.set = () => {
          throw new TickscopeError(
            'read-only',
            `Cannot write ${type.name}.${name} in a monitor or through read(${type.name}).`,
          );
        };
      }
      Object.defineProperty(this.view, name, { ...descriptor, enumerable: true });
    }
    Object.preventExtensions(this.view);
  }

  pointAt({ columns }: Store): void {
    for (let i = 0; i < columns.length; i++) this.sources[i].cells = columns[i].cells;
  }
}

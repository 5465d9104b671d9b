import type { Place, WorldReader } from '../../adapters/interface/adapter.js';
import { isNumberKind } from '../../fields/field-check.js';
import { encodePrimitive, type Tagged } from '../../from-runtime.js';
import type { CellPath } from '../../protocol/messages.js';
import type { FieldInfo, Named, WireRow } from '../../protocol/views.js';
import { Labels } from './labels.js';

/** A larger view is sent whole, since the paths of its cells could outgrow a message. */
const MAX_CELLS = 5000;

const FLAT_KINDS = new Set(['bool', 'string', 'enum', 'entity']);

/**
 * Whether comparing a field's cell is enough to see a change. An object can change inside, and a link's number can come
 * to mean another entity.
 */
const isFlat = ({ kind, link }: FieldInfo) => !link && (isNumberKind(kind) || FLAT_KINDS.has(kind));

/** An object with a key called `$` is escaped on the wire, and the paths to its cells would then be wrong. */
const isEscaped = (encoded: object) => Object.hasOwn(encoded, '$');

type Values = Record<string, Tagged>;

interface Cell {
  readonly column: ArrayLike<unknown>;
  readonly row: number;
  /** The object in the view's result that shows this cell, under the key `field`. */
  readonly values: Values;
  readonly field: string;
  /** Its index in `paths`, or -1 if it is not a number. */
  readonly index: number;
  last: unknown;
}

/**
 * The cells of the world that a view's result was read from. Until the next structural change, comparing just these
 * cells brings the result up to date, and only the numbers that differ need be sent.
 */
export class LiveCells {
  /** Where each number lies in the result. */
  readonly paths: CellPath[] = [];
  private readonly cells: Cell[] = [];
  /** Each returns whether a name or a label is still as it was read. */
  private readonly names: (() => boolean)[] = [];

  /**
   * Starts following rows that have just been read, each given with its path in the result. `others` are further
   * entities whose names the result shows. Returns undefined if the rows could change in a way that this would miss.
   */
  static of(
    reader: WorldReader,
    rows: readonly (readonly [CellPath, WireRow])[],
    others: readonly Named[] = [],
  ): LiveCells | undefined {
    const live = new LiveCells();
    const infos = new Map(reader.components().map((info) => [info.name, info]));
    for (const [path, { id, components, parts }] of rows) {
      const place = reader.locate(Number(id));
      if (place === undefined || parts !== undefined || isEscaped(components as object)) return undefined;
      for (const [name, values] of Object.entries(components as Record<string, Values>)) {
        const fields = infos.get(name)?.fields;
        if (!fields?.every(isFlat) || isEscaped(values)) return undefined;
        for (const field of fields) live.add(place, path, name, field, values);
      }
      if (live.cells.length > MAX_CELLS) return undefined;
    }
    const labels = new Labels(reader);
    for (const { id, name, label } of [...rows.map(([, row]) => row), ...others]) {
      const place = reader.locate(Number(id));
      if (place === undefined) continue;
      if (name !== undefined) live.names.push(() => place.archetype.name(place.row) === name);
      if (!name && labels.dependsOnValues(place)) live.names.push(() => labels.namedAt(place).label === label);
    }
    return live;
  }

  /**
   * Writes the numbers that have changed into the result, and returns them as `[index into paths, value, …]`. If
   * anything else has changed it writes nothing and returns undefined, and the view has to be read again.
   */
  changes(): Tagged[] | undefined {
    const { cells, names } = this;
    for (let i = 0; i < names.length; i++) if (!names[i]()) return undefined;
    const changes: Tagged[] = [];
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const value = cell.column[cell.row];
      if (Object.is(value, cell.last)) continue;
      if (cell.index < 0) return undefined;
      cell.last = value;
      cell.values[cell.field] = encodePrimitive(value) as Tagged;
      changes.push(cell.index, cell.values[cell.field]);
    }
    return changes;
  }

  private add({ archetype, row }: Place, path: CellPath, component: string, info: FieldInfo, values: Values): void {
    const column = archetype.column?.(component, info.name);
    // A shared value or a pair has no column. Changing one is a structural change, so it needs no following.
    if (column === undefined) return;
    const cell = { column, row, values, field: info.name, index: -1, last: column[row] };
    // The numbers go last, so that `changes` has written none of them if another cell makes it give up.
    if (!isNumberKind(info.kind)) this.cells.unshift(cell);
    else this.cells.push({ ...cell, index: this.paths.push([...path, 'components', component, info.name]) - 1 });
  }
}

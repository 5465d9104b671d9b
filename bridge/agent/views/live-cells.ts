import type { Place, WorldReader } from '../../adapters/interface/adapter.js';
import { isNumberKind } from '../../fields/field-check.js';
import { encodePrimitive, type Tagged } from '../../from-runtime.js';
import type { CellPath } from '../../protocol/messages.js';
import type { FieldInfo, Named, WireRow } from '../../protocol/views.js';
import { Labels } from './labels.js';

/** A larger view is sent whole, since the paths of its cells could outgrow a message. */
const MAX_CELLS = 5000;

const FLAT_KINDS = new Set(['bool', 'string', 'enum', 'entity']);

/** Whether a field stays the same for as long as its cell does. An object can change inside, and a link's entity with its number. */
const isFlat = ({ kind, link }: FieldInfo) => !link && (isNumberKind(kind) || FLAT_KINDS.has(kind));

/** A key called `$` gives an object another form on the wire, in which the path to a cell does not hold. */
const isEscaped = (encoded: object) => Object.hasOwn(encoded, '$');

type Values = Record<string, Tagged>;

interface Cell {
  readonly column: ArrayLike<unknown>;
  readonly row: number;
  /** The object of the result that shows it, under `field`. */
  readonly values: Values;
  readonly field: string;
  /** Its place in `paths`, or -1 for one that is not a number. */
  readonly index: number;
  last: unknown;
}

/**
 * The cells of a world that one result was read from. While the world keeps its structure, a look at these is all that it
 * takes to bring the result up to date.
 */
export class LiveCells {
  /** Where each number lies in the result. */
  readonly paths: CellPath[] = [];
  private readonly cells: Cell[] = [];
  /** Each says whether a name or a label is still as it was read. */
  private readonly names: (() => boolean)[] = [];

  /**
   * Follows rows that have just been read, each with its path in the result, and the names of `others` that the result
   * mentions. Gives undefined for rows that could change unseen.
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
   * Writes the numbers that have changed into the result, and lists them: an index into `paths`, then the value.
   * Gives undefined, and writes nothing, if something else has changed and the result has to be read again.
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
    // What has no column, as a shared value or a pair's has none, is part of the world's structure.
    if (column === undefined) return;
    const cell = { column, row, values, field: info.name, index: -1, last: column[row] };
    // The numbers go last, so that none has been written when another cell calls for a new reading.
    if (!isNumberKind(info.kind)) this.cells.unshift(cell);
    else this.cells.push({ ...cell, index: this.paths.push([...path, 'components', component, info.name]) - 1 });
  }
}

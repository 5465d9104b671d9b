import type { WorldAdapter } from '../../adapters/interface/adapter.js';
import { AosLayout } from '../../adapters/polled/components/aos-layout.js';
import { ComponentType } from '../../adapters/polled/components/component-type.js';
import { checkOver } from '../../adapters/polled/components/values.js';
import { displayValues } from '../../adapters/polled/polled-reader.js';
import { TickscopeError } from '../../from-runtime.js';
import { Captured } from '../../history/snapshots/captured.js';
import type { ResourceSnapshot } from '../../history/snapshots/snapshot.js';
import type { ComponentInfo, PathKey } from '../../protocol/views.js';
import type { Identify } from '../../values/kinds.js';
import { hasPrivateFields } from '../../values/value-object.js';
import { writeAt } from '../../values/value-path.js';
import { read } from './game-variables.js';
import type { Variable } from './variable.js';

/** Presents a variable as a resource: a small object's keys are its fields, and any other value is the field `value`. */
export class VariableResource {
  readonly name: string;
  private readonly variable: Variable;
  private readonly identify: Identify;
  private readonly layout: AosLayout;
  private readonly type: ComponentType;

  constructor(name: string, variable: Variable, identify: Identify) {
    this.name = name;
    this.variable = variable;
    this.identify = identify;
    // An object of a library's class with `#private` fields is not recorded at all, so it has no fields.
    const identifyWhole = (object: object) => identify(object) ?? (hasPrivateFields(object) ? 'opaque' : undefined);
    this.layout = new AosLayout({ get: () => read(variable), set: (_, value) => this.assign(value) }, identifyWhole);
    this.type = new ComponentType(name, name, this.layout);
  }

  /** The variable as it is now, for a viewer. */
  read(): { info: ComponentInfo; value: unknown } {
    const value = displayValues(this.type, this.layout.read(0), this.identify);
    return { info: this.type.info(true), value };
  }

  /** The keys of the variable's value, if they are its fields. */
  get fieldNames(): readonly string[] | undefined {
    return this.layout.keysAt(0, read(this.variable))?.names;
  }

  /** Lays out the cell that has just been captured of the variable, field by field. */
  snapshotOf(cell: unknown): Pick<ResourceSnapshot, 'info' | 'cells'> {
    const { layout } = this;
    layout.read(0);
    const keys = layout.keysAt(0, read(this.variable));
    // An object that is ignored or too large has one cell, which then stands for each of its fields.
    const cellOf = (i: number) => (cell instanceof Captured && cell.kind === 'object' ? cell.values[i] : cell);
    const row: unknown[] = layout.fields.map(() => undefined);
    if (keys) for (const [i, place] of keys.fieldIndexes.entries()) row[place] = cellOf(i);
    else row[layout.valueFieldIndex()] = cell;
    return { info: this.type.info(true), cells: [row] };
  }

  /** Makes a viewer's edit. `keys` starts with a field. */
  write(keys: readonly PathKey[], value: unknown, handles: WorldAdapter['handles']): void {
    const { layout, name } = this;
    const values = layout.read(0);
    if (keys.length > 1) {
      writeAt(values, keys, value, name);
      return;
    }
    const field = String(keys[0]);
    const isEntity = layout.fields.some(({ info }) => info.name === field && info.kind === 'entity');
    checkOver(values[field], value, `${name}.${field}`);
    layout.write(0, { [field]: isEntity && typeof value === 'number' ? handles?.handleOf(value) : value });
  }

  private assign(value: unknown): void {
    const { variable, name } = this;
    if (variable.set === undefined)
      throw new TickscopeError('read-only', `Cannot set ${name}: the game never assigns it, so it is a constant.`);
    variable.set(value);
  }
}

import { sameItems } from '../../history/snapshots/captured.js';
import type { ComponentInfo } from '../../protocol/views.js';
import type { Field } from './field.js';
import type { Layout, Values } from './layout.js';

/** The pairs of a relation. Sources and targets are slots. */
export interface Pairs {
  readonly fields: readonly Field[];
  targets(source: number): number[];
  read(source: number, target: number): Values;
  write(source: number, target: number, values: Values): void;
  add(source: number, target: number, values: Values): void;
  remove(source: number, target: number): void;
}

/** What stands in for the field of a component that no entity has had yet. */
const ANY_VALUE = [{ name: 'value', kind: 'object' }];

let serial = 0;

/** A component, tag or relation of another library. */
export class ComponentType {
  /** Types are listed in the order they were met. */
  readonly order = serial++;
  readonly name: string;
  /** The library's own object or name for it. */
  readonly source: unknown;
  readonly layout: Layout | undefined;
  readonly pairs: Pairs | undefined;
  used = false;
  private readonly infos = new Map<string, ComponentInfo>();

  constructor(name: string, source: unknown, values: Layout | Pairs) {
    this.name = name;
    this.source = source;
    if ('targets' in values) this.pairs = values;
    else this.layout = values;
  }

  get fields(): readonly Field[] {
    return (this.layout ?? this.pairs)?.fields ?? [];
  }

  /** The same object until more is learned of it. */
  info(isResource = false): ComponentInfo {
    const { name, layout } = this;
    const form = layout?.form;
    const used = this.used || isResource;
    const fields = this.fields.length === 0 && form === 'direct' ? ANY_VALUE : this.fields.map(({ info }) => info);
    const kind = isResource ? 'resource' : this.pairs ? 'relation' : fields.length > 0 ? 'component' : 'tag';
    const known = this.infos.get(kind);
    if (known?.used === used && known.form === form && sameItems(known.fields, fields)) return known;
    const info = { name, kind, fields, used, form };
    this.infos.set(kind, info);
    return info;
  }
}

/** A value of which the world has one: that of `type` in `slot`. */
export interface Resource {
  readonly type: ComponentType;
  readonly slot: number;
}

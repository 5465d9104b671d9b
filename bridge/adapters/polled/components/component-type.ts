import { isNumberKind } from '../../../fields/field-check.js';
import type { ComponentInfo, FieldInfo } from '../../../protocol/views.js';
import type { Field } from './field.js';
import type { Layout, Values } from './layout.js';

/** The pairs of a relation. Sources and targets are slots. */
export interface Pairs {
  readonly fields: readonly Field[];
  targets(source: number): number[];
  /** Unlike `targets`, it is true even in the middle of an edit. */
  has(source: number, target: number): boolean;
  read(source: number, target: number): Values;
  /** No listener hears of it. */
  write(source: number, target: number, values: Values): void;
  add(source: number, target: number, values: Values): void;
  remove(source: number, target: number): void;
  /** Whether despawning a source despawns its targets. */
  readonly ownsTargets?: boolean;
  /** Learns the fields of a pair that is about to be added, in a library where each target has a store of its own. */
  prepare?(target: number): void;
}

/** What stands in for the field of a component that no entity has had yet. */
const ANY_VALUE = [{ name: 'value', kind: 'object' }];

/** A field that holds a number at some times and null at others is of the kind `object`. */
export const canBeLink = ({ kind }: FieldInfo): boolean => isNumberKind(kind) || kind === 'object';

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
  private readonly isLink: (field: string) => boolean;
  private asComponent: ComponentInfo | undefined;
  private asResource: ComponentInfo | undefined;
  /** What was known of each field when `shownFields` was made from that. */
  private learned: readonly FieldInfo[] = [];
  private shownFields: FieldInfo[] = [];

  /** `isLink` says which fields hold the game's own number for an entity. */
  constructor(name: string, source: unknown, values: Layout | Pairs, isLink: (field: string) => boolean = () => false) {
    this.name = name;
    this.isLink = isLink;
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
    const fields = this.fields.length === 0 && form === 'direct' ? ANY_VALUE : this.fieldInfos();
    const known = isResource ? this.asResource : this.asComponent;
    if (known?.used === used && known.form === form && known.fields === fields) return known;
    const kind = isResource ? 'resource' : this.pairs ? 'relation' : fields.length > 0 ? 'component' : 'tag';
    const info = { name, kind, fields, used, form };
    if (isResource) this.asResource = info;
    else this.asComponent = info;
    return info;
  }

  private fieldInfos(): FieldInfo[] {
    const { fields, learned } = this;
    let isSame = fields.length === learned.length;
    for (let i = 0; isSame && i < fields.length; i++) isSame = fields[i].info === learned[i];
    if (isSame) return this.shownFields;
    this.learned = fields.map(({ info }) => info);
    this.shownFields = this.learned.map((info) =>
      canBeLink(info) && this.isLink(info.name) ? { ...info, link: true } : info,
    );
    return this.shownFields;
  }
}

/** A value of which the world has one: that of `type` in `slot`. */
export interface Resource {
  readonly type: ComponentType;
  readonly slot: number;
}

import { isNumberKind } from '../../../fields/field-check.js';
import type { ComponentInfo, FieldInfo } from '../../../protocol/views.js';
import type { Field } from './field.js';
import type { Layout, Values } from './layout.js';

/** Reads and edits the pairs of one relation. Sources and targets are slots. */
export interface Pairs {
  readonly fields: readonly Field[];
  targets(source: number): number[];
  /** Asks the library itself, so it is correct even in the middle of an edit, when `targets` may be out of date. */
  has(source: number, target: number): boolean;
  read(source: number, target: number): Values;
  /** Sets a pair's values without calling any of the game's listeners. */
  write(source: number, target: number, values: Values): void;
  add(source: number, target: number, values: Values): void;
  remove(source: number, target: number): void;
  /** Whether despawning a source despawns its targets. */
  readonly ownsTargets?: boolean;
  /** Learns the fields of a pair that is about to be added, in a library where each target has a store of its own. */
  prepare?(target: number): void;
}

/** The fields shown for a component that no entity has had yet, whose real fields are still unknown. */
const ANY_VALUE = [{ name: 'value', kind: 'object' }];

/** Whether a field can hold an entity's number. `object` counts, since a field that is sometimes null has that kind. */
export const canBeLink = ({ kind }: FieldInfo): boolean => isNumberKind(kind) || kind === 'object';

let serial = 0;

/** A component, tag or relation of another library. */
export class ComponentType {
  /** Types are listed in the order they were met. */
  readonly order = serial++;
  readonly name: string;
  /** The library's own object or key for this component. */
  readonly source: unknown;
  /** Where its values are. A relation has `pairs` instead. */
  readonly layout: Layout | undefined;
  readonly pairs: Pairs | undefined;
  /** Whether any entity has had it. */
  used = false;
  private readonly isLink: (field: string) => boolean;
  private asComponent: ComponentInfo | undefined;
  private asResource: ComponentInfo | undefined;
  /** The fields' infos from which `fieldsWithLinks` was last built. */
  private learned: readonly FieldInfo[] = [];
  private fieldsWithLinks: FieldInfo[] = [];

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

  /** Describes the type to viewers. Returns the same object until more is learned about the type. */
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
    if (isSame) return this.fieldsWithLinks;
    this.learned = fields.map(({ info }) => info);
    this.fieldsWithLinks = this.learned.map((info) =>
      canBeLink(info) && this.isLink(info.name) ? { ...info, link: true } : info,
    );
    return this.fieldsWithLinks;
  }
}

/** A value of which the world has one. It is read like a component: as the value of `type` in `slot`. */
export interface Resource {
  readonly type: ComponentType;
  readonly slot: number;
}

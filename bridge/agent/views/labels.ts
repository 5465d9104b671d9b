import type { ArchetypeReader, EntityKey, Place, WorldReader } from '../../adapters/interface/adapter.js';
import { nameFieldOf } from '../../fields/component-form.js';
import { type LabelField, labelFields } from '../../fields/label-fields.js';
import type { ComponentInfo, Named } from '../../protocol/views.js';
import { peekAt } from '../../values/value-path.js';

const MAX_LABEL_LENGTH = 60;

/** What can label the entities of one archetype. Each list has the best first. */
interface LabelSources {
  readonly fields: readonly LabelField[];
  readonly tags: readonly ComponentInfo[];
  /** The components that only some entities have, in a world where nothing has a name. */
  readonly others: readonly ComponentInfo[];
}

/** A tag, or what a library without tags has for one, as in `{ player: true }`. */
const isTag = ({ kind, form, fields }: ComponentInfo) =>
  kind === 'tag' || (form === 'direct' && fields[0]?.kind === 'bool');

function valueIn({ archetype, row }: Place, component: string, field: string): unknown {
  try {
    return peekAt(archetype.read(component, row), [field]);
  } catch {
    // The error is reported where the value itself is shown.
    return undefined;
  }
}

/**
 * Gives each entity its name or, if it has none, a label such as "Enemy". It caches by archetype, so it is only valid
 * until the next structural change.
 */
export class Labels {
  private readonly reader: WorldReader;
  private readonly sources = new Map<number, LabelSources>();
  private all: LabelSources | undefined;

  constructor(reader: WorldReader) {
    this.reader = reader;
  }

  /** An entity's id, with its name or label if it lives and has one. */
  named(entity: EntityKey): Named {
    const place = this.reader.locate(entity);
    return place ? this.namedAt(place) : { id: String(entity) };
  }

  namedAt(place: Place): Named {
    const name = place.archetype.name(place.row);
    return { id: String(place.archetype.entities[place.row]), name, label: name ? undefined : this.labelAt(place) };
  }

  /** Whether an entity's label can change while the world keeps its structure. */
  dependsOnValues({ archetype }: Place): boolean {
    return this.sourcesOf(archetype).fields.length > 0;
  }

  /**
   * Chooses a label. In order of preference:
   * - the text of a field such as `type`: "goblin"
   * - the rarest tag, followed by the number in such a field if there is one: "Enemy id 7"
   * - the rarest component
   */
  private labelAt(place: Place): string | undefined {
    const { fields, tags, others } = this.sourcesOf(place.archetype);
    const values = fields.map(({ component, field }) => valueIn(place, component, field.name));
    const text = values.find((value): value is string => typeof value === 'string' && value.trim() !== '');
    if (text !== undefined) return text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH)}…` : text;
    const tag = tags.find(({ name, kind }) => kind === 'tag' || valueIn(place, name, 'value') === true)?.name;
    const index = values.findIndex((value) => typeof value === 'number');
    if (index < 0) return tag ?? others[0]?.name;
    const { component, word } = fields[index];
    const owner = tag ?? (component.toLowerCase() === word ? undefined : component);
    return `${owner === undefined ? '' : `${owner} `}${word} ${values[index]}`;
  }

  private sourcesOf({ id, components }: ArchetypeReader): LabelSources {
    let sources = this.sources.get(id);
    if (sources === undefined) {
      this.all ??= this.findAll();
      sources = {
        fields: this.all.fields.filter(({ component }) => components.includes(component)),
        tags: this.all.tags.filter(({ name }) => components.includes(name)),
        others: this.all.others.filter(({ name }) => components.includes(name)),
      };
      this.sources.set(id, sources);
    }
    return sources;
  }

  private findAll(): LabelSources {
    const infos = this.reader.components();
    // A generated name makes a useless label.
    const named = infos.filter(({ name }) => !/^Unnamed(_|$)/.test(name));
    const tags = named.filter(isTag);
    const others = infos.some(nameFieldOf) ? [] : named.filter((info) => info.kind === 'component' && !isTag(info));
    const counts = new Map<string, number>();
    for (const { components, count } of tags.length > 1 || others.length > 0 ? this.reader.archetypes() : [])
      for (const name of components) counts.set(name, (counts.get(name) ?? 0) + count);
    // A prefab says what an entity is, where another tag may only say what state it is in.
    const rank = ({ name, prefab }: ComponentInfo) => (counts.get(name) ?? 0) + (prefab ? 0 : 2 ** 32);
    const rarestFirst = (a: ComponentInfo, b: ComponentInfo) => rank(a) - rank(b);
    const all = this.reader.count();
    return {
      fields: labelFields(infos),
      tags: tags.sort(rarestFirst),
      others: others.filter(({ name }) => counts.get(name) !== all).sort(rarestFirst),
    };
  }
}

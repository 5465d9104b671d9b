import type { WorldReader } from '../../adapters/interface/adapter.js';
import { isRotation, publicName } from '../../fields/part-fields.js';
import { encodeEntries, isPlainObject, type Tagged } from '../../from-runtime.js';
import { encodeValue } from '../../protocol/encode-value.js';
import { RemoteValue } from '../../protocol/remote-value.js';
import { peek } from '../../protocol/value-shape.js';
import type { ComponentInfo, FieldInfo } from '../../protocol/views.js';
import { REST } from '../../values/kinds.js';
import { partsOf } from '../../values/parts.js';
import { peekAt } from '../../values/value-path.js';
import type { ComponentReading } from './links.js';

/** The limit for one component. An object that is used as a dictionary would otherwise add parts without end. */
const MAX_PARTS = 64;

/** For each component, `sample` reads this many entities in each of this many archetypes. */
const SAMPLED_ROWS = 4;
const SAMPLED_ARCHETYPES = 16;

const ORDERS = ['XYZ', 'YXZ', 'ZXY', 'ZYX', 'YZX', 'XZY'];

/**
 * A part inside the field `partOf`. Without keys it is that field itself under its public name: `x` for a rotation's
 * `_x`.
 */
interface FoundPart {
  readonly partOf: string;
  readonly keys: readonly string[];
  readonly value: unknown;
}

const holdsRotation = ({ fields }: ComponentInfo) => isRotation(fields.map(({ name }) => name));

const canHaveParts = (info: ComponentInfo) =>
  info.kind !== 'relation' && (info.fields.some(({ kind }) => kind === 'object') || holdsRotation(info));

function partsInField(info: ComponentInfo, { name: partOf, kind }: FieldInfo, value: unknown): FoundPart[] {
  if (holdsRotation(info) && (publicName(partOf) ?? partOf) !== partOf)
    return value === undefined ? [] : [{ partOf, keys: [], value }];
  if (kind !== 'object') return [];
  const order = peekAt(value, ['isEuler']) === true ? [{ keys: ['order'], value: peekAt(value, ['order']) }] : [];
  return [...partsOf(value), ...order].map((part) => ({ partOf, ...part }));
}

function partsIn([info, read]: ComponentReading): FoundPart[] {
  if (!canHaveParts(info)) return [];
  try {
    const values = read();
    return info.fields.flatMap((field) => partsInField(info, field, peekAt(values, [field.name]))).slice(0, MAX_PARTS);
  } catch {
    // The error is reported where the value itself is shown.
    return [];
  }
}

/** For each past object that was only partly recorded, the marker for the rest, under a name such as `mesh.…`. */
function unrecordedIn([info, read]: ComponentReading): [string, Tagged][] {
  const values = read();
  return info.fields.flatMap(({ name }): [string, Tagged][] => {
    const value = peekAt(values, [name]);
    const rest = isPlainObject(value) ? peek(value, REST) : undefined;
    return rest instanceof RemoteValue ? [[`${name}.${REST}`, encodeValue(rest, 0)]] : [];
  });
}

function nameOfPart({ form }: ComponentInfo, { partOf, keys }: Omit<FoundPart, 'value'>): string {
  if (keys.length === 0) return publicName(partOf) ?? partOf;
  return (form === 'direct' && keys[0] !== partOf ? keys : [partOf, ...keys]).join('.');
}

function fieldOf(info: ComponentInfo, part: FoundPart): FieldInfo {
  const { partOf, value } = part;
  const name = nameOfPart(info, part);
  if (typeof value === 'string') return { name, kind: 'enum', options: ORDERS, partOf };
  return { name, kind: typeof value === 'boolean' ? 'bool' : 'f64', partOf };
}

/**
 * The parts (numbers inside a field's object, such as `position.x`) that a world's components and resources have been
 * seen to have. No schema lists them, so they are learned from the values that views read.
 */
export class KnownParts {
  private static readonly byWorld = new WeakMap<object, KnownParts>();
  /** By component, and then by path. */
  private readonly seen = new Map<string, Map<string, FoundPart>>();
  /** Each sample starts one entity further on, so that in time every entity is read. */
  private samples = 0;

  static of(adapter: object): KnownParts {
    const known = KnownParts.byWorld.get(adapter) ?? new KnownParts();
    KnownParts.byWorld.set(adapter, known);
    return known;
  }

  /** Learns parts from a few entities of each component that holds objects. */
  sample(reader: WorldReader, infos: readonly ComponentInfo[]): void {
    const wanted = infos.filter(canHaveParts);
    const archetypes = wanted.length > 0 ? reader.archetypes().filter(({ count }) => count > 0) : [];
    for (const info of wanted) {
      const holders = archetypes.filter(({ components }) => components.includes(info.name));
      for (const at of spread(holders.length, SAMPLED_ARCHETYPES, this.samples))
        for (const row of spread(holders[at].count, SAMPLED_ROWS, this.samples))
          this.learn([info, () => holders[at].read(info.name, row)]);
    }
    this.samples++;
  }

  /** The values of parts, by component and then by the part's name. Undefined if there are none. It notes any that are new. */
  encode(held: readonly ComponentReading[]): Tagged | undefined {
    const entries = held.flatMap((each): [string, Tagged][] => {
      const parts = this.learn(each).map((part): [string, Tagged] => [
        nameOfPart(each[0], part),
        encodeValue(part.value, 0),
      ]);
      if (parts.length > 0) parts.push(...unrecordedIn(each));
      return parts.length > 0 ? [[each[0].name, encodeEntries(parts)]] : [];
    });
    return entries.length > 0 ? encodeEntries(entries) : undefined;
  }

  private learn(held: ComponentReading): FoundPart[] {
    const parts = partsIn(held);
    for (const part of parts) {
      const id = `${held[0].kind} ${held[0].name}`;
      const seen = this.seen.get(id) ?? new Map<string, FoundPart>();
      const path = JSON.stringify([part.partOf, part.keys]);
      if (!seen.has(path) && seen.size < MAX_PARTS) this.seen.set(id, seen.set(path, part));
    }
    return parts;
  }

  /** A component with its known parts listed after its fields. */
  addTo(info: ComponentInfo): ComponentInfo {
    const parts = Array.from(this.seen.get(`${info.kind} ${info.name}`)?.values() ?? [], (part) => fieldOf(info, part));
    const added = parts.filter((part) => !info.fields.some(({ name }) => name === part.name));
    return added.length > 0 ? { ...info, fields: [...info.fields, ...added] } : info;
  }
}

/** Up to `most` evenly spaced indexes below `count`. If that is not all of them, the first is `start`. */
function spread(count: number, most: number, start: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => ((count > most ? start : 0) + Math.floor((i * count) / length)) % count);
}

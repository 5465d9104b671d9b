import { describeValue, TickscopeError } from '../basics/error.js';
import { didYouMean } from '../basics/suggest.js';
import { fromTagged } from '../basics/tagged-json.js';
import { isPlainObject } from '../basics/value-kind.js';
import { ARRAY_TYPES, type Field, toCell } from '../components/field.js';
import type { Registry } from '../components/registry.js';
import type { Part, Type } from '../components/type.js';
import { type Entity, slotOf } from '../entities/entity.js';
import { type AnyResource, definedResources, type Resources } from '../storage/resource.js';

export const FORMAT = 'tickscope-world';
export const FORMAT_VERSION = 1;

/** A saved world that has been checked in full, so that putting it in place cannot fail. */
export interface WorldFile {
  readonly frame: number;
  readonly random: readonly number[] | undefined;
  readonly freeIds: readonly Entity[];
  readonly despawnLater: readonly Entity[];
  readonly archetypes: readonly Type[][];
  readonly resources: Map<AnyResource, unknown>;
  readonly entities: Map<Entity, Part[]>;
}

const KEYS = ['format', 'version', 'frame', 'random', 'freeIds', 'despawnLater', 'archetypes', 'resources', 'entities'];

function fail(cause: string): never {
  throw new TickscopeError('bad-file', cause);
}

const expected = (what: string, value: unknown) => fail(`Expected ${what}, not ${describeValue(value)}.`);
const asObject = (value: unknown) => (isPlainObject(value) ? value : expected('an object', value));
const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : expected('a list', value));
const asId = (value: unknown) =>
  Number.isSafeInteger(value) && (value as number) > 0 && slotOf(value as number) > 0
    ? (value as Entity)
    : expected("an entity's id", value);

function onlyKeys(object: Record<string, unknown>, keys: readonly string[]): Record<string, unknown> {
  const stray = Object.keys(object).find((key) => !keys.includes(key));
  return stray === undefined ? object : fail(`Unknown key ${describeValue(stray)}.${didYouMean(stray, keys)}`);
}

/** A field's value. Unlike a game's own write, a number that its column would wrap or cut is refused. */
function readValue(type: Type, name: string, field: Field, saved: unknown): unknown {
  const decoded = fromTagged(saved);
  const value = field.codec && decoded !== undefined ? field.codec.restore(decoded) : decoded;
  const cell = toCell(field, value, type.name, name) as number;
  if (field.kind === 'string' || field.kind === 'object') return value;
  const [held] = ARRAY_TYPES[field.kind].of(cell);
  const fits = field.kind[0] === 'f' ? Number.isFinite(held) === Number.isFinite(cell) : held === cell;
  return fits ? value : fail(`${type.name}.${name} is of type ${field.kind} and cannot hold ${cell}.`);
}

/** The values of a component, pair or resource, with defaults for fields that the file lacks. */
function readValues(type: Type, saved: Record<string, unknown>): Record<string, unknown> {
  const values = Object.entries(saved).map(([name, value]) => [
    name,
    readValue(type, name, type.fields[type.indexOf(name)], value),
  ]);
  const lacking = type.names.filter((name, i) => type.fields[i].kind === 'object' && !Object.hasOwn(saved, name));
  return Object.fromEntries([...values, ...lacking.map((name) => [name, type.fields[type.indexOf(name)].initial()])]);
}

class Reader {
  /** Where the reader is, for messages. */
  place = '';
  private readonly registry: Registry;
  private readonly held: Resources;
  private readonly slots = new Set<number>();

  constructor(registry: Registry, held: Resources) {
    this.registry = registry;
    this.held = held;
  }

  read(data: unknown): WorldFile {
    const file = asObject(data);
    if (file.format !== FORMAT) fail(`It is not a saved world: "format" should be "${FORMAT}".`);
    if (typeof file.version !== 'number') fail(`"version" should be a number, not ${describeValue(file.version)}.`);
    if (file.version !== FORMAT_VERSION) {
      fail(
        `It has version ${describeValue(file.version)}, and this tickscope reads version ${FORMAT_VERSION}. Update tickscope.`,
      );
    }
    const {
      frame = 0,
      random,
      freeIds = [],
      despawnLater = [],
      archetypes = [],
      resources = {},
    } = onlyKeys(file, KEYS);
    this.place = 'frame';
    if (!Number.isSafeInteger(frame) || (frame as number) < 0) expected('a whole number from 0', frame);
    const state =
      random === undefined
        ? undefined
        : this.list('random', random, (n) =>
            n === ((n as number) | 0) ? (n as number) : expected('a 32-bit integer', n),
          );
    this.place = 'random';
    if (state && state.length !== 4) fail('Expected four numbers.');
    const entities = new Map(this.list('entities', file.entities, (entity) => this.entity(entity)));
    this.checkPairs(entities);
    return {
      frame: frame as number,
      random: state,
      entities,
      freeIds: this.list('freeIds', freeIds, (id) => this.claim(id)),
      despawnLater: this.list('despawnLater', despawnLater, asId),
      archetypes: this.list('archetypes', archetypes, (names) =>
        asList(names).map((name) => this.archetypeMember(name)),
      ),
      resources: this.resources(resources),
    };
  }

  private list<T>(key: string, value: unknown, read: (item: unknown) => T): T[] {
    this.place = key;
    return asList(value).map((item, i) => {
      this.place = `${key}[${i}]`;
      return read(item);
    });
  }

  private claim(value: unknown): Entity {
    const id = asId(value);
    if (this.slots.has(slotOf(id))) fail(`The id ${id}, or another of its slot, is used twice.`);
    this.slots.add(slotOf(id));
    return id;
  }

  private type(name: unknown): Type {
    const names = () => this.registry.all().map((type) => type.name);
    return (
      this.registry.find(name as string) ??
      fail(`Unknown component ${describeValue(name)}.${didYouMean(String(name), names())}`)
    );
  }

  private variant(type: Type, saved: unknown): Type {
    const { field, variantOf } = type.family ?? fail(`${type.name} is not a shared component.`);
    return variantOf(readValue(type, 'value', field, saved));
  }

  private archetypeMember(member: unknown): Type {
    return Array.isArray(member) ? this.variant(this.type(member[0]), member[1]) : this.type(member);
  }

  private entity(saved: unknown): [Entity, Part[]] {
    const entity = onlyKeys(asObject(saved), ['id', 'components']);
    const id = this.claim(entity.id);
    const owner = `${this.place} (#${id})`;
    this.place = owner;
    const parts = Object.entries(asObject(entity.components)).flatMap(([name, value]) => {
      this.place = `${owner}, ${name.slice(0, 80)}`;
      const type = this.type(name);
      if (type.family) return this.variant(type, onlyKeys(asObject(value), ['value']).value).definition;
      return type.isRelation
        ? this.pairs(type, asList(value))
        : type.part(type.toCells(readValues(type, asObject(value))), 0);
    });
    return [id, parts];
  }

  private pairs(type: Type, saved: unknown[]): Part[] {
    const pairs = saved
      .map(asObject)
      .map(({ target, ...values }) => type.part(type.toCells(readValues(type, values)), asId(target)));
    if (type.single && pairs.length > 1) fail(`${type.name} has a single target, and ${pairs.length} are given.`);
    if (new Set(pairs.map(({ target }) => target)).size < pairs.length) fail('A target is given twice.');
    return pairs;
  }

  /** Every target must be in the file, and no cascading relation may run in a circle. */
  private checkPairs(entities: Map<Entity, Part[]>): void {
    const sourcesLeft = new Map<Type, Map<Entity, number>>();
    for (const [id, parts] of entities) {
      for (const { type, target } of parts) {
        if (target === 0) continue;
        this.place = `#${id}, ${type.name}`;
        if (!entities.has(target)) fail(`Its target #${target} is not in the file.`);
        if (!type.cascade) continue;
        const counts = sourcesLeft.get(type) ?? new Map<Entity, number>();
        sourcesLeft.set(type, counts.set(target, (counts.get(target) ?? 0) + 1));
      }
    }
    // Taking away entities that nothing points at, again and again, leaves only the circles.
    for (const [type, counts] of sourcesLeft) {
      const free = [...entities.keys()].filter((id) => !counts.has(id));
      for (const id of free) {
        for (const { target } of entities.get(id)?.filter((part) => part.type === type) ?? []) {
          counts.set(target, (counts.get(target) ?? 0) - 1);
          if (counts.get(target) === 0 && counts.delete(target)) free.push(target);
        }
      }
      const [stuck] = counts.keys();
      this.place = `#${stuck}, ${type.name}`;
      if (stuck !== undefined) fail(`${type.name} runs in a cycle.`);
    }
  }

  private resources(saved: unknown): Map<AnyResource, unknown> {
    this.place = 'resources';
    const entries = Object.entries(asObject(saved)).map(([name, value]): [AnyResource, unknown] => {
      this.place = `resources, ${name.slice(0, 80)}`;
      const resource = this.held.find(name)?.resource ?? definedResources.get(name);
      if (resource === undefined)
        fail(`Unknown resource ${describeValue(name)}.${didYouMean(name, definedResources.keys())}`);
      if (resource.typed) return [resource, readValues(resource.type, asObject(value))];
      const decoded = fromTagged(value);
      return [resource, typeof decoded === 'object' && decoded !== null ? decoded : expected('an object', decoded)];
    });
    return new Map(entries);
  }
}

/** Checks parsed JSON against the format and the game's definitions. It throws at the first fault, naming its place. */
export function readWorldFile(data: unknown, registry: Registry, resources: Resources): WorldFile {
  const reader = new Reader(registry, resources);
  try {
    return reader.read(data);
  } catch (error) {
    throw new TickscopeError(
      'bad-file',
      `Cannot load the world${reader.place && ` at ${reader.place}`}. ${(error as Error).message}`,
    );
  }
}

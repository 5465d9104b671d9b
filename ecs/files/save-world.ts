import { describeValue, TickscopeError } from '../basics/error.js';
import { encodeBuiltIn, encodeEntries, encodePrimitive, MAX_DEPTH, type Tagged } from '../basics/tagged-json.js';
import { isPlainData, isPlainObject } from '../basics/value-kind.js';
import { expectedBy } from '../components/field.js';
import type { Type } from '../components/type.js';
import type { Entity } from '../entities/entity.js';
import type { Table } from '../storage/table.js';
import type { Core } from '../world/core.js';
import { coreOf, type World } from '../world/world.js';
import { FORMAT, FORMAT_VERSION } from './world-file.js';

/** Encodes plain data, or throws. `place` is only worked out for the message. */
function encode(value: unknown, place: () => string, ancestors: readonly unknown[] = []): Tagged {
  const primitive = encodePrimitive(value);
  if (primitive !== undefined) return primitive;
  const refuse = (what: string) =>
    new TickscopeError(
      'cannot-save',
      `Cannot save ${place()}: it holds ${what}. Keep plain data there, or use a t.object({ save, restore }) field.`,
    );
  if (typeof value !== 'object' || value === null) throw refuse(describeValue(value));
  if (ancestors.includes(value)) throw refuse('a cycle');
  if (ancestors.length >= MAX_DEPTH) throw refuse(`objects nested more than ${MAX_DEPTH} deep`);
  const inside = [...ancestors, value];
  const child = (item: unknown) => encode(item, place, inside);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return Array.from(value as unknown[], child);
  if (isPlainObject(value)) return encodeEntries(Object.entries(value).map(([key, item]) => [key, child(item)]));
  if (isPlainData(value)) return encodeBuiltIn(value, child);
  throw refuse(`an instance of ${prototype.constructor?.name || 'a class'}`);
}

function encodeFields(
  type: Type,
  values: Readonly<Record<string, unknown>>,
  owner: () => string,
): Record<string, Tagged> {
  const entries = Object.entries(values).map(([name, value]) => {
    const field = type.family?.field ?? type.fields[type.indexOf(name)];
    const { codec } = field;
    // Columns are open to any number, and a file that could not be loaded is worse than none.
    const expected = expectedBy(field, value);
    if (expected)
      throw new TickscopeError(
        'cannot-save',
        `Cannot save ${type.name}.${name}${owner()}: it holds ${describeValue(value)}, not ${expected}.`,
      );
    return [
      name,
      encode(codec && value !== undefined ? codec.save(value) : value, () => `${type.name}.${name}${owner()}`),
    ];
  });
  return Object.fromEntries(entries);
}

function encodeEntity(core: Core, table: Table, id: Entity): object {
  const owner = () => ` of ${core.values.describe(id)}`;
  const components = table.types
    .filter((type) => !type.variant)
    .map((type) => {
      if (!type.isRelation) return [type.name, encodeFields(type, core.values.read(id, type.definition), owner)];
      const pairs = core.relations.pairsOf(id, type) ?? [];
      return [type.name, Array.from(pairs, ([target, values]) => ({ target, ...encodeFields(type, values, owner) }))];
    });
  return { id, components: Object.fromEntries(components) };
}

function encodeArchetype({ types }: Table): Tagged[] {
  const named = types.filter((type) => !type.family);
  return named.map(({ name, variant }) => (variant ? [variant.family.name, encode(variant.value, () => name)] : name));
}

/**
 * The world as versioned JSON: entities with their ids and order, resources, the frame and the state of `random`.
 * A resource that is a class instance is left out. Any other value that is not plain data is an error.
 */
export function saveWorld(world: World): string {
  const core = coreOf(world);
  const { despawns, commands, graph, index, random, resources, schedule } = core;
  commands.checkIdle('save the world');
  const held = resources.all().flatMap(({ resource: { name, type }, store, value }) => {
    if (store) return [[name, encodeFields(type, store.read(0), () => '')]];
    return isPlainData(value) ? [[name, encode(value, () => `the resource ${name}`)]] : [];
  });
  const head = {
    format: FORMAT,
    version: FORMAT_VERSION,
    frame: schedule.frame,
    random: random.save(),
    freeIds: index.freeIds(),
    despawnLater: despawns.waiting.filter((id) => index.isAlive(id)),
    archetypes: graph.open.map(encodeArchetype),
    resources: Object.fromEntries(held),
  };
  // An entity to a line keeps the file readable and its differences small.
  const lines = Object.entries(head).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  const entities = graph.open.flatMap((table) =>
    Array.from(
      table.entities.subarray(0, table.count),
      (id) => `\n    ${JSON.stringify(encodeEntity(core, table, id))}`,
    ),
  );
  return `{\n${lines.join('')}  "entities": [${entities.join(',')}\n  ]\n}\n`;
}

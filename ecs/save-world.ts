import { isPlainObject } from './copy-value.js';
import type { Core } from './core.js';
import type { Entity } from './entity.js';
import { describeValue, TickscopeError } from './error.js';
import type { Table } from './table.js';
import { encodeBuiltIn, encodeEntries, encodePrimitive, MAX_DEPTH, type Tagged } from './tagged-json.js';
import type { Type } from './type.js';
import { CORE, type World } from './world.js';

export const FORMAT = 'tickscope-world';
export const FORMAT_VERSION = 1;

const BUILT_INS: unknown[] = [Date.prototype, Map.prototype, Set.prototype];

/** Encodes plain data, or throws. `place` is only worked out for the message. */
function encode(value: unknown, place: () => string, ancestors: readonly unknown[] = []): Tagged {
  const primitive = encodePrimitive(value);
  if (primitive !== undefined) return primitive;
  const refuse = (what: string) =>
    new TickscopeError(
      'cannot-save',
      `Cannot save ${place()}: it holds ${what}. Give its field t.object({ save, restore }).`,
    );
  if (typeof value !== 'object' || value === null) throw refuse(describeValue(value));
  if (ancestors.includes(value)) throw refuse('a cycle');
  if (ancestors.length >= MAX_DEPTH) throw refuse(`objects nested more than ${MAX_DEPTH} deep`);
  const inside = [...ancestors, value];
  const child = (item: unknown) => encode(item, place, inside);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return Array.from(value as unknown[], child);
  if (isPlainObject(value)) return encodeEntries(Object.entries(value).map(([key, item]) => [key, child(item)]));
  if (BUILT_INS.includes(prototype) || (ArrayBuffer.isView(value) && !(value instanceof DataView)))
    return encodeBuiltIn(value, child);
  throw refuse(`an instance of ${prototype.constructor?.name || 'a class'}`);
}

function encodeFields(
  type: Type,
  values: Readonly<Record<string, unknown>>,
  owner: () => string,
): Record<string, Tagged> {
  const entries = Object.entries(values).map(([name, value]) => {
    const codec = type.family ? undefined : type.fields[type.indexOf(name)].codec;
    return [
      name,
      encode(codec && value !== undefined ? codec.save(value) : value, () => `${type.name}.${name}${owner()}`),
    ];
  });
  return Object.fromEntries(entries);
}

function encodeEntity(core: Core, table: Table, id: Entity): object {
  const owner = () => ` of ${core.describe(id)}`;
  const components = table.types
    .filter((type) => !type.variant)
    .map((type) => {
      if (!type.isRelation) return [type.name, encodeFields(type, core.values.read(id, type.definition), owner)];
      const pairs = core.links.pairsOf(id, type) ?? [];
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
  const core = world[CORE];
  const { despawns, gate, graph, index, random, resources, schedule } = core;
  gate.checkIdle('save the world');
  const held = [...resources.held.values()].flatMap(({ resource: { name, type }, store, value }) => {
    if (store) return [[name, encodeFields(type, store.read(0), () => '')]];
    return isPlainResource(value) ? [[name, encode(value, () => `the resource ${name}`)]] : [];
  });
  const head = {
    format: FORMAT,
    version: FORMAT_VERSION,
    frame: schedule.frame,
    random: [...random.state],
    freeIds: index.freeIds(),
    despawnLater: despawns.later.filter((id) => index.isAlive(id)),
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

/** Whether a resource without a schema is data, which is saved, rather than a service such as a renderer. */
export function isPlainResource(value: object): boolean {
  return (
    isPlainObject(value) ||
    Array.isArray(value) ||
    ArrayBuffer.isView(value) ||
    BUILT_INS.includes(Object.getPrototypeOf(value))
  );
}

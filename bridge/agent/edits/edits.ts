import type { EntityKey, NewPart, WorldEditor, WorldReader } from '../../adapters/interface/adapter.js';
import {
  findEntity,
  findRelation,
  findResource,
  isUnder,
  readComponent,
  toKey,
} from '../../adapters/interface/find-in-world.js';
import { byField, fromField, isValuePath } from '../../fields/component-form.js';
import { expectedByField } from '../../fields/field-check.js';
import { findComponent, findField, findNamed, pathText } from '../../fields/lookup.js';
import { describeValue, isPlainObject, TickscopeError, throwAll, tryEach } from '../../from-runtime.js';
import type { CommandParams } from '../../protocol/commands.js';
import { decodeValue } from '../../protocol/decode-value.js';
import { entityText } from '../../protocol/entity-text.js';
import { parsePath } from '../../protocol/query/parse.js';
import type { ComponentInfo, FieldInfo, PathKey } from '../../protocol/views.js';
import { describePath, peekAt, readAt, valueToPutBack } from '../../values/value-path.js';
import type { EditLog, Revert } from './edit-log.js';

/**
 * Where a component is a single object, the path `Health.value` usually means that whole object. But the object may
 * itself have a field called `value`, as in `{ value: 5, max: 9 }`. This is true if it has one, and `given` is a number,
 * string or the like, which is then written to that field. An object or null still replaces the whole.
 */
const meansOwnField = (info: ComponentInfo, keys: readonly PathKey[], current: unknown, given: unknown) =>
  isValuePath(info, keys) && typeof given !== 'object' && peekAt(current, ['value', 'value']) !== undefined;

type EachEntity = (editor: WorldEditor, entity: EntityKey) => void;

const puttingBack = (
  write: (value: unknown) => Revert['run'],
  read: () => unknown,
  before: unknown,
  after: unknown,
): Revert => ({
  run: write(before),
  values: () => [read()],
  keeps: [before, after],
});

const entitiesText = (count: number) => `${count} ${count === 1 ? 'entity' : 'entities'}`;

function asObject(value: unknown, complaint: string): Record<string, unknown> {
  if (isPlainObject(value)) return value;
  throw new TickscopeError('bad-value', `${complaint}, not ${describeValue(value)}.`);
}

/** A relation whose fields have dots in their names has nested stores. */
const withNestedForm = (info: ComponentInfo): ComponentInfo =>
  info.kind === 'relation' && info.fields.some(({ name }) => name.includes('.')) ? { ...info, form: 'nested' } : info;

/** Checks a viewer's edits in full, and only then hands them to the adapter. */
export class Edits {
  private readonly reader: WorldReader;
  private readonly log: EditLog;

  constructor(reader: WorldReader, log: EditLog) {
    this.reader = reader;
    this.log = log;
  }

  set({ id, path, value: wire, merge }: CommandParams<'set'>): null {
    const [name, ...given] = parsePath(path);
    const value = decodeValue(wire, true);
    if (id === null) return this.setResource(name, given, value, merge);
    const info = findComponent(this.reader.components(), name);
    const action = `set ${pathText([info], [info.name, ...given])} on`;
    const [pair, inner] = info.kind === 'relation' ? [given.slice(0, 1), given.slice(1)] : [[], given];
    const keys = inner.length > 0 ? fromField(withNestedForm(info), inner) : inner;
    const entity = findEntity(this.reader, id, action);
    const current = readComponent(entity, info.name, action);
    if (meansOwnField(info, given, current, value)) keys.push('value');
    const target = info.kind === 'relation' ? toKey(describePath(pair)) : undefined;
    if (target !== undefined && !Object.hasOwn(current as object, target)) {
      throw new TickscopeError(
        'missing-component',
        `Cannot ${action} ${entity.label}: the entity has no (${info.name}, ${entityText(target)}).`,
      );
    }
    const first = keys.length > 0 ? describePath([keys[0]]) : undefined;
    const field = first === undefined || keys.length === 1 ? first : findField(info, first).name;
    if (field !== undefined && keys.length > 1) {
      const inside = [...(target === undefined ? [] : [String(target)]), field, ...keys.slice(1)];
      const write = (written: unknown) => (editor: WorldEditor) =>
        editor.setInside(
          findEntity(this.reader, String(this.log.keyOf(entity.key)), action).key,
          info.name,
          inside,
          written,
        );
      this.log.make(`${action} ${entity.label}`, write(value), {
        revert: puttingBack(
          write,
          () => this.peekInside(entity.key, info.name, inside),
          valueToPutBack(current, inside, value),
          value,
        ),
        merge,
      });
    } else {
      const values = this.checkValues(info, field === undefined ? value : { [field]: value });
      this.log.make(
        `${action} ${entity.label}`,
        (editor) => editor.set(entity.key, { component: info.name, target, values }),
        { merge },
      );
    }
    return null;
  }

  add({ id, components }: CommandParams<'add'>): null {
    const parts = this.checkParts(components);
    const action = `add ${parts.map(({ component }) => component).join(', ')} to`;
    const { key, label } = findEntity(this.reader, id, action);
    this.log.make(`${action} ${label}`, (editor) => editor.add(key, parts));
    return null;
  }

  remove({ id, component, target }: CommandParams<'remove'>): null {
    const { name, kind } = findComponent(this.reader.components(), component);
    const action = `remove ${target === undefined ? name : `(${name}, ${entityText(target)})`} from`;
    const entity = findEntity(this.reader, id, action);
    const current = readComponent(entity, name, action);
    const pair = target === undefined ? undefined : toKey(target);
    if (pair !== undefined && (kind !== 'relation' || !Object.hasOwn(current as object, pair))) {
      throw new TickscopeError('missing-component', `Cannot ${action} ${entity.label}: the entity has no such pair.`);
    }
    this.log.make(`${action} ${entity.label}`, (editor) => editor.remove(entity.key, name, pair));
    return null;
  }

  spawn({ components }: CommandParams<'spawn'>): string {
    const parts = this.checkParts(components);
    return String(this.log.make('spawn an entity', (editor) => editor.spawn(parts)));
  }

  despawn({ id }: CommandParams<'despawn'>): null {
    const { key, label } = findEntity(this.reader, id, 'despawn');
    this.log.make(`despawn ${label}`, (editor) => editor.despawn(key));
    return null;
  }

  clone({ id }: CommandParams<'clone'>): string {
    const { key, label } = findEntity(this.reader, id, 'clone');
    return String(this.log.make(`clone ${label}`, (editor) => editor.clone(key)));
  }

  reparent({ id, relation, from, to }: CommandParams<'reparent'>): null {
    const { name, fields } = findRelation(this.reader, relation);
    const { key, label, archetype, row } = findEntity(this.reader, id, 'move');
    const target = to === null ? undefined : findEntity(this.reader, to, `point ${name} at`).key;
    const former = from === null ? undefined : toKey(from);
    const pairs = (archetype.components.includes(name) ? archetype.read(name, row) : {}) as Record<
      EntityKey,
      Record<string, unknown> | undefined
    >;
    // The pair takes its values along, unless the entity has one with that target already.
    const carried = former === undefined || target === undefined || pairs[target] ? undefined : pairs[former];
    const values = Object.fromEntries(
      (carried ? fields : []).map(({ name: field, kind }) => {
        const value = carried?.[field];
        return [field, kind === 'entity' && typeof value === 'string' ? toKey(value) : value];
      }),
    );
    this.log.make(`move ${label}`, (editor) => {
      const pair = target === undefined ? [] : [{ component: name, target, values }];
      editor.checkAdd(key, pair);
      if (target !== undefined && isUnder(this.reader, name, target, key))
        throw new TickscopeError(
          'relation-cycle',
          `Cannot move ${label} under ${entityText(target)}, which is under it.`,
        );
      const addNew = () => target !== undefined && editor.add(key, pair);
      const removeOld = () => former !== undefined && former !== target && editor.remove(key, name, former);
      tryEach([addNew, removeOld], (step) => step());
    });
    return null;
  }

  /** Entities that are gone, or that lack the component to be set or removed, are passed over. */
  editMany(entities: readonly EntityKey[], edit: CommandParams<'editMany'>['edit']): number {
    const { reader } = this;
    if (edit.kind === 'set') {
      const [name, ...given] = parsePath(edit.path);
      const info = findComponent(reader.components(), name);
      const keys = fromField(info, given);
      const hasOwnField = (entity: EntityKey) => {
        const place = reader.locate(entity);
        const held = place?.archetype.components.includes(info.name) && place.archetype.read(info.name, place.row);
        return meansOwnField(info, given, held, edit.value);
      };
      if (isValuePath(info, given) && entities.some(hasOwnField)) keys.push('value');
      if (info.kind === 'component' && keys.length > 1) return this.setInsideMany(entities, info, keys, edit.value);
    }
    const { action, needs, run, check } = this.planMany(edit);
    const applies = (entity: EntityKey) => {
      const has = reader.locate(entity)?.archetype.components;
      return has !== undefined && (needs === undefined || has.includes(needs));
    };
    const chosen = [...new Set(entities)].filter(applies);
    if (chosen.length === 0) return 0;
    this.log.make(`${action} ${entitiesText(chosen.length)}`, (editor) => {
      if (check) for (const entity of chosen) check(editor, entity);
      // One edit can take another entity along, as a parent does its child.
      tryEach(chosen, (entity) => applies(entity) && run(editor, entity));
    });
    return chosen.length;
  }

  /** Sets a value inside a field's object. Entities whose object has no such value are passed over, unless none has. */
  private setInsideMany(entities: readonly EntityKey[], info: ComponentInfo, keys: PathKey[], wire: unknown): number {
    const { reader, log } = this;
    const inside = [findField(info, describePath([keys[0]])).name, ...keys.slice(1)];
    const action = `set ${describePath([info.name, ...keys])} on`;
    const former = new Map<EntityKey, unknown>();
    let lack: unknown;
    for (const entity of entities) {
      const place = reader.locate(entity);
      if (!place?.archetype.components.includes(info.name)) continue;
      try {
        former.set(entity, readAt(place.archetype.read(info.name, place.row), inside, info.name));
      } catch (error) {
        lack ??= error;
      }
    }
    if (former.size === 0 && lack !== undefined) throw lack;
    if (former.size === 0) return 0;
    const write = (valueFor: (before: unknown) => unknown) => (editor: WorldEditor) => {
      const writes = [...former].map(([entity, before]) => {
        const found = findEntity(reader, String(log.keyOf(entity)), action);
        const now = peekAt(readComponent(found, info.name, action), inside);
        return { entity, key: found.key, now, value: valueFor(before) };
      });
      // The game's answer to one write can despawn another entity.
      const set = (key: EntityKey, value: unknown) =>
        reader.locate(key) && editor.setInside(key, info.name, inside, value);
      const thrown: unknown[] = [];
      for (const [done, { entity, key, now, value }] of writes.entries()) {
        try {
          set(key, value);
        } catch (error) {
          const after = this.peekInside(entity, info.name, inside);
          thrown.push(error);
          // If the value was written, it is a listener that threw.
          if (Object.is(after, value) || !Object.is(after, now)) continue;
          // Only a write can tell whether an object takes it, so those before a refusal are taken back.
          tryEach(writes.slice(0, done), (earlier) => set(earlier.key, earlier.now));
          throw error;
        }
      }
      throwAll(thrown);
    };
    const edit = write(() => decodeValue(wire, true));
    const values = () => [...former.keys()].map((entity) => this.peekInside(entity, info.name, inside));
    const revert = { run: write((before) => before), values, keeps: [wire, ...former.values()] };
    log.make(`${action} ${entitiesText(former.size)}`, edit, { revert });
    return former.size;
  }

  /** The value inside an entity's component, or undefined if any of those is gone. */
  private peekInside(entity: EntityKey, component: string, keys: readonly PathKey[]): unknown {
    const place = this.reader.locate(this.log.keyOf(entity));
    if (!place?.archetype.components.includes(component)) return undefined;
    return peekAt(place.archetype.read(component, place.row), keys);
  }

  private planMany(edit: CommandParams<'editMany'>['edit']): {
    action: string;
    needs?: string;
    run: EachEntity;
    check?: EachEntity;
  } {
    if (edit.kind === 'despawn') return { action: 'despawn', run: (editor, entity) => editor.despawn(entity) };
    if (edit.kind === 'add') {
      const parts = this.checkParts(edit.components);
      const action = `add ${parts.map(({ component }) => component).join(', ')} to`;
      return {
        action,
        run: (editor, entity) => editor.add(entity, parts),
        check: (editor, entity) => editor.checkAdd(entity, parts),
      };
    }
    const [name, ...given] = edit.kind === 'set' ? parsePath(edit.path) : [edit.component];
    const info = findComponent(this.reader.components(), name);
    const keys = fromField(info, given);
    if (edit.kind === 'remove')
      return {
        action: `remove ${info.name} from`,
        needs: info.name,
        run: (editor, entity) => editor.remove(entity, info.name),
      };
    if (keys.length !== 1 || info.kind !== 'component')
      throw new TickscopeError(
        'bad-path',
        'Many entities are set one value at a time, such as Health.hp or Transform.position.x.',
      );
    // Each gets a value of its own, so that they do not come to share an object.
    const partOf = () => ({
      component: info.name,
      values: this.checkValues(info, { [describePath(keys)]: decodeValue(edit.value, true) }),
    });
    const first = partOf();
    const run: EachEntity = (editor, entity) => editor.set(entity, typeof edit.value === 'object' ? partOf() : first);
    const check: EachEntity = (editor, entity) => editor.checkAdd(entity, [first]);
    return { action: `set ${describePath([info.name, ...keys])} on`, needs: info.name, run, check };
  }

  private setResource(name: string, given: PathKey[], value: unknown, merge: boolean | undefined): null {
    const { info, value: current } = findResource(this.reader, name);
    const [first, ...rest] = fromField(info, given);
    if (first === undefined) throw new TickscopeError('bad-path', `Name a field of ${info.name} to set.`);
    const field = info.fields.length > 0 ? findField(info, describePath([first])) : undefined;
    const checked = field && rest.length === 0 ? this.checkField(info, field, value) : value;
    const keys = [field?.name ?? first, ...rest];
    const write = (written: unknown) => (editor: WorldEditor) =>
      editor.setResource(findResource(this.reader, name).info.name, keys, written);
    const read = () => peekAt(findResource(this.reader, name).value, keys);
    const isInside = field === undefined || rest.length > 0;
    this.log.make(`set ${describePath([info.name, ...keys])}`, write(checked), {
      revert: isInside ? puttingBack(write, read, valueToPutBack(current, keys, value), value) : undefined,
      merge,
    });
    return null;
  }

  private checkParts(wire: unknown): NewPart[] {
    const all = this.reader.components();
    const components = asObject(decodeValue(wire, true), 'Components are given as { Position: { x: 1 }, Frozen: {} }');
    return Object.entries(components).flatMap(([name, given]): NewPart[] => {
      const info = findNamed(all, name) ?? this.log.define(name) ?? findComponent(all, name);
      if (info.kind !== 'relation') return [{ component: info.name, values: this.checkValues(info, given) }];
      const usage = `${info.name} is a relation, and takes its targets as { "12": {} }`;
      const pairs = Object.entries(asObject(given, usage));
      if (pairs.length === 0) throw new TickscopeError('bad-value', `${usage}.`);
      return pairs.map(([id, values]) => {
        const target = findEntity(this.reader, id, `point ${info.name} at`).key;
        return { component: info.name, target, values: this.checkValues(this.log.prepare(info, target), values) };
      });
    });
  }

  private checkValues(info: ComponentInfo, given: unknown): Record<string, unknown> {
    const values = byField(withNestedForm(info), given);
    const entries = Object.entries(asObject(values, `${info.name} takes an object of field values`)).map(
      ([name, value]) => {
        const field = findField(info, name);
        return [field.name, this.checkField(info, field, value)];
      },
    );
    return Object.fromEntries(entries);
  }

  private checkField(info: ComponentInfo, field: FieldInfo, value: unknown): unknown {
    const name = `${info.name}.${field.name}`;
    const expected = expectedByField(field, value);
    if (expected !== undefined)
      throw new TickscopeError('bad-value', `${name} takes ${expected}, not ${describeValue(value)}.`);
    return field.kind === 'entity' && value !== null
      ? findEntity(this.reader, value as string, `point ${name} at`).key
      : value;
  }
}

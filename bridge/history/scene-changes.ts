import type { EntityKey, NewPart } from '../adapters/interface/adapter.js';
import { isObject, peek } from '../protocol/value-shape.js';
import type { ClassDescription } from '../values/class-description.js';
import { descriptionOf } from '../values/described-classes.js';
import { isSceneObject } from '../values/kinds.js';
import { Captured, sameItems, sameValue } from './snapshots/captured.js';
import { reinstateDifference } from './snapshots/reinstate.js';

/** How deep in a component scene objects are looked for. */
export const SCENE_LEVELS = 4;

/** An editor of a world whose listeners may give an entity another scene object than the one that was recorded. */
export interface SceneLookup {
  /** The values that a part has now, if the entity has it. */
  valuesNow(entity: EntityKey, component: string, target: EntityKey | undefined): object | undefined;
  /** Whether another entity holds the object too. */
  isShared(entity: EntityKey, object: object): boolean;
}

/** A recorded scene object in one part. `other` is what the other side of the patch has in its place. */
export interface SceneRecord {
  readonly keys: readonly string[];
  readonly cell: Captured;
  readonly other: unknown;
}

const keysOf = ({ kind, keys, values }: Captured) => (kind === 'array' ? Object.keys(values) : (keys as string[]));

const isContainer = (cell: unknown): cell is Captured =>
  cell instanceof Captured && (cell.kind === 'object' || cell.kind === 'array');

/** The scene objects in a cell, which is at `keys` in its part. */
export function sceneRecordsIn(cell: unknown, other: unknown, keys: readonly string[]): SceneRecord[] {
  if (cell instanceof Captured && cell.kind === 'described')
    return isSceneObject(cell.source) ? [{ keys, cell, other }] : [];
  if (!isContainer(cell) || keys.length === SCENE_LEVELS) return [];
  const theirs = new Map(isContainer(other) ? keysOf(other).map((key, i) => [key, other.values[i]]) : []);
  return keysOf(cell).flatMap((key, i) => sceneRecordsIn(cell.values[i], theirs.get(key), [...keys, key]));
}

const valueAt = (values: unknown, keys: readonly string[]) =>
  keys.reduce((value, key) => (isObject(value) ? peek(value, key) : undefined), values);

/** The fields of a scene object. A destroyed sprite has none to read. */
export function stateOfScene(object: object): unknown[] | undefined {
  try {
    const values: unknown[] = [];
    descriptionOf(object)?.read(object, values);
    return values;
  } catch {
    return undefined;
  }
}

/** Gives `object` these values of `former`'s fields. Either may be of a subclass that has more fields. */
export function giveState(object: object, former: object, values: ReadonlyMap<number, unknown>): void {
  const [ours, theirs] = [object, former].map(descriptionOf) as ClassDescription[];
  const state = stateOfScene(object);
  if (state === undefined) return;
  for (const [i, path] of ours.paths.entries())
    if (values.has(theirs.paths.indexOf(path))) state[i] = values.get(theirs.paths.indexOf(path));
  ours.write(object, state);
}

/** The fields that a pool of objects changes when it hands one out. */
const poolFieldsOf = (object: object) => ['parent', 'active', 'visible'].map((key) => Reflect.get(object, key));

/** All that a listener could be seen to have changed in an object. */
const allFieldsOf = (object: object) => [...poolFieldsOf(object), ...(stateOfScene(object) ?? [])];

type Part = Pick<NewPart, 'component' | 'target'>;

/** Gives a patch's recorded values to the scene objects that entities hold now, which need not be the recorded ones. */
export class SceneChanges {
  private readonly lookup: SceneLookup;
  private readonly isByGame: boolean;
  /** By entity and record, what was in the record's place when the patch began. */
  private readonly held = new Map<EntityKey, Map<Captured, unknown>>();
  /** Each object's pool fields when the patch began. */
  private readonly poolFields = new Map<object, unknown[]>();
  /** Each object's fields then, or when this class last wrote to it. Any difference from that was made by a listener. */
  private readonly allFields = new Map<object, unknown[]>();

  /** `isByGame` says that the patch is the game's own writing. An object that the game put in replaces the one that is there. */
  constructor(lookup: SceneLookup, isByGame: boolean) {
    this.isByGame = isByGame;
    this.lookup = lookup;
  }

  /** Remembers a part's scene objects before any listener has run. `entity` is undefined for one that has yet to be revived. */
  note(entity: EntityKey | undefined, part: Part, records: readonly SceneRecord[]): void {
    const values = entity === undefined ? undefined : this.lookup.valuesNow(entity, part.component, part.target);
    for (const { keys, cell } of records) {
      const object = valueAt(values, keys);
      const isHeld = entity !== undefined && isSceneObject(object);
      if (isHeld) this.held.set(entity, (this.held.get(entity) ?? new Map()).set(cell, object));
      const watched = isHeld ? object : (cell.source as object);
      this.poolFields.set(watched, poolFieldsOf(watched));
      this.allFields.set(watched, allFieldsOf(watched));
    }
  }

  /** Writes to the scene objects that a part has now, and gives the values from `valuesOf` with those objects left in place. */
  apply<Values extends object>(
    entity: EntityKey,
    part: Part,
    records: readonly SceneRecord[],
    done: Set<Captured>,
    valuesOf: () => Values,
  ): Values {
    const now = this.lookup.valuesNow(entity, part.component, part.target);
    const kept = records.flatMap((record) => {
      const { cell, other, keys } = record;
      const object = valueAt(now, keys);
      if (!isSceneObject(object)) return [];
      const isSwap = this.isByGame && !(other instanceof Captured && other.source === cell.source);
      if (isSwap && (object === cell.source || object === this.held.get(entity)?.get(cell))) return [];
      if (object !== cell.source && this.lookup.isShared(entity, object)) return [];
      giveState(object, cell.source as object, this.valuesFor(entity, record, object, done));
      this.allFields.set(object, allFieldsOf(object));
      // The recorded object may have been destroyed, or be another entity's by now.
      done.add(cell);
      return [{ keys, object }];
    });
    const values = valuesOf();
    for (const { keys, object } of kept) {
      const [holder, key] = [valueAt(values, keys.slice(0, -1)), keys[keys.length - 1]];
      if (isObject(holder) && isObject(peek(holder, key))) Reflect.set(holder, key, object);
    }
    return values;
  }

  /** An object that listeners have just made or set up gets all the recorded values. Any other gets those that the edit changed. */
  private valuesFor(entity: EntityKey, record: SceneRecord, object: object, done: Set<Captured>): Map<number, unknown> {
    const { cell, other } = record;
    const held = this.held.get(entity)?.get(cell);
    const isTouched = !sameItems(allFieldsOf(object), this.allFields.get(object) ?? []);
    // An object that no listener has touched may just be referred to, as a camera is.
    if (object === cell.source && held === undefined && (!isTouched || this.lookup.isShared(entity, object)))
      return new Map();
    const isSetUp =
      object !== held || (isTouched && !sameItems(poolFieldsOf(object), this.poolFields.get(object) ?? []));
    const isSameObject = other instanceof Captured && other.kind === cell.kind && other.source === cell.source;
    const theirs = isSameObject && !isSetUp ? other.values : undefined;
    const changed = [...Array.from(cell.values).entries()].filter(
      ([i, value]) => !theirs || !sameValue(value, theirs[i]),
    );
    return new Map(changed.map(([i, value]) => [i, reinstateDifference(value, theirs?.[i], done)]));
  }
}

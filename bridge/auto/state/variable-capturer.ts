import { Captured, GETTER, sameItems, TooLarge, Unwatched } from '../../history/snapshots/captured.js';
import { StructChunk } from '../../history/snapshots/captured-list.js';
import { Capturer } from '../../history/snapshots/capturer.js';
import type { EntityDirectory } from '../../history/snapshots/entity-directory.js';
import { isObject, isTypedArray, peek } from '../../protocol/value-shape.js';
import { type Identify, isSceneObject, kindOf, type ValueKind } from '../../values/kinds.js';
import { hasPrivateFields } from '../../values/value-object.js';
import { captureList, isLongList } from './lists/capture-list.js';
import { isNeverState } from './not-state.js';
import { CapturedNode, parentOf, type SceneParents } from './scene-parents.js';

/** What a `VariableCapturer` must know of the game. */
export interface CaptureRules {
  readonly identify: Identify;
  readonly directory: EntityDirectory | undefined;
  /** The objects that have been found to hold too much. The capturer adds to it. */
  readonly tooLarge: WeakSet<object>;
  /** It is told of the parents that scene objects lead to. */
  readonly parents: SceneParents;
  /** Whether an object is someone else's to restore. The answer can change, as an object becomes known as a store. */
  isOthers(object: object): boolean;
}

/** The cell of a value that `history.ignore` names. */
export const IGNORED = new Captured('ignored', undefined);

/** The weight of a record, besides its values. */
const RECORD_WEIGHT = 4;
const BYTES_PER_WEIGHT = 64;
const NUMBERS_PER_WEIGHT = 8;

/** The least that an object can weigh, as far as that is known without going through it. */
function leastWeightOf(object: object): number {
  if (isTypedArray(object)) return object.byteLength / BYTES_PER_WEIGHT;
  if (Array.isArray(object)) return object.length / NUMBERS_PER_WEIGHT;
  return object instanceof Map || object instanceof Set ? object.size / NUMBERS_PER_WEIGHT : 0;
}

function ownWeightOf(record: Captured): number {
  const { kind, keys, children, source } = record;
  const isPacked = children.length === 0 && (kind === 'array' || kind === 'typed' || kind === 'set');
  if (kind === 'weak') return RECORD_WEIGHT * (1 + record.expanded().values.length);
  return RECORD_WEIGHT + (isPacked ? leastWeightOf(source as object) : Math.max(keys.length, children.length));
}

/** The weight of a chunk of a long list, without that of the records in it. */
function chunkWeightOf(chunk: Captured): number {
  if (!(chunk instanceof StructChunk))
    return isTypedArray(chunk.values) ? leastWeightOf(chunk.values) : chunk.length / 2;
  const { objects, numbers, cells } = chunk.layout.widths;
  return (chunk.length * (RECORD_WEIGHT * objects + numbers + cells)) / NUMBERS_PER_WEIGHT;
}

/**
 * Captures the values of variables. Unlike a component, a variable may lead anywhere, so this leaves alone what is not
 * state, and gives up on what is too large.
 *
 * It measures in "weight": comparing one property of an ordinary object weighs 1, and takes about 50 ns.
 */
export class VariableCapturer extends Capturer {
  /** The weight of what it has gone through for the latest variable. */
  weight = 0;
  private limit = 0;
  private readonly rules: CaptureRules;

  constructor(rules: CaptureRules) {
    super(rules.identify, rules.directory);
    this.rules = rules;
  }

  /** The cell of a variable's value. Parts of it are left out until the rest weighs at most `limit`. */
  captureVariable(value: unknown, before: unknown, limit: number, ignoredKeys: readonly string[]): unknown {
    this.weight = 0;
    this.limit = limit;
    if (ignoredKeys.length === 0) return this.capture(value, before);
    const earlier = before instanceof Captured && before.source === value ? before : undefined;
    const keys = Object.keys(value as object);
    const cells = keys.map((key, i) =>
      ignoredKeys.includes(key) ? IGNORED : this.capture(peek(value as object, key), earlier?.values[i], 1),
    );
    const isSame = earlier && sameItems(keys, earlier.keys) && sameItems(cells, earlier.values);
    return isSame ? earlier : new Captured('object', value, keys, cells);
  }

  override capture(value: unknown, before: unknown, depth = 0): unknown {
    if (!isObject(value)) return super.capture(value, before, depth);
    // Something that holds this value is about to be left out, so the result is not used.
    if (this.weight > this.limit) return GETTER;
    const { tooLarge } = this.rules;
    const start = this.weight;
    if (!tooLarge.has(value)) {
      const cell = super.capture(value, before, depth);
      // What is left out is the innermost object that takes most of the limit by itself.
      if (this.weight <= this.limit || (depth > 0 && this.weight - start <= this.limit / 2)) return cell;
      tooLarge.add(value);
      this.weight = start;
      for (const [object, record] of this.seen ?? []) if (record) this.seen?.delete(object);
    }
    return before instanceof TooLarge && before.source === value ? before : new TooLarge(value);
  }

  protected override leavesAlone(object: object): boolean {
    return this.rules.isOthers(object) || isNeverState(object);
  }

  protected override compare(record: Captured): boolean {
    const { kind, source } = record;
    if (!isObject(source) || record instanceof TooLarge) return super.compare(record);
    // Capturing a long list compares it in the same pass.
    if (record.chunks) return false;
    if (record instanceof Unwatched) return this.leavesAlone(source);
    if (kind !== 'entity' && this.rules.isOthers(source)) return false;
    if (record instanceof CapturedNode && record.parent !== parentOf(source)) return false;
    const isSame = super.compare(record);
    if (isSame) this.weight += ownWeightOf(record);
    return isSame;
  }

  protected override contents(
    kind: Exclude<ValueKind, 'entity' | 'instance'>,
    value: object,
    earlier: Captured | undefined,
    depth: number,
  ): Captured {
    // Its public part alone must not be restored.
    if (kind === 'valueObject' && hasPrivateFields(value)) return new Captured('instance', value);
    const least = leastWeightOf(value);
    if (this.weight + least > this.limit) {
      this.weight += least;
      return GETTER;
    }
    if ((kind === 'array' || kind === 'typed') && this.isChunked(value as unknown[]))
      return this.list(value as unknown[], earlier, depth);
    const record = super.contents(kind, value, earlier?.chunks ? undefined : earlier, depth);
    this.weight += ownWeightOf(record);
    if (kind !== 'described' || !isSceneObject(value)) return record;
    if (record instanceof CapturedNode && record.parent === parentOf(value)) return record;
    this.rules.parents.watch(parentOf(value));
    // A scene, or a group that a variable names, is where the game is likely to add things.
    if (depth === 1 || 'isScene' in value) this.rules.parents.watch(value);
    return new CapturedNode(record);
  }

  /** A list of entities has a compact record of its own. */
  private isChunked(list: readonly unknown[]): boolean {
    return isLongList(list) && !(isObject(list[0]) && this.identify?.(list[0]) !== undefined);
  }

  private list(list: unknown[], earlier: Captured | undefined, depth: number): Captured {
    const start = this.weight;
    return captureList(list, earlier, {
      kindOf: (object) => (this.leavesAlone(object) ? undefined : kindOf(object, this.identify)),
      // The chunk, and the part of it that has the cells, are two more levels.
      capture: (value, before) => this.capture(value, before, depth + 2),
      isOthers: (object) => this.rules.isOthers(object),
      matches: (value, cell) => this.matches(value, cell),
      weigh: (chunk, share) => {
        this.weight += chunkWeightOf(chunk);
        // A list that is clearly too large is not gone through any further.
        const expected = (this.weight - start) / share;
        if (expected > 1.2 * this.limit) this.weight = start + expected;
        return this.weight <= this.limit;
      },
    });
  }
}

import { didYouMean, TickscopeError } from '../from-runtime.js';
import { isObject } from '../protocol/value-shape.js';
import type { PathKey } from '../protocol/views.js';
import { pathsLackedBy } from '../values/described-classes.js';
import { REST } from '../values/kinds.js';
import { describePath, isGetterAt, ownKey, peekAt, sizeKeyOf } from '../values/value-path.js';
import { unrecordedIn } from './left-out.js';
import { Captured, labelOf, PRIVATE_FIELDS, plainForm } from './snapshots/captured.js';

/** What lies inside a record of these kinds was not recorded with it. */
const OPAQUE_KINDS = ['instance', 'entity', 'ignored', 'getter', 'cycle'];

/** A record with more keys than this is not searched for a likely one. */
const MOST_SUGGESTED = 1000;

/** What one snapshot has of a path. `why` ends a sentence, and `hint` is a "Did you mean" or nothing. */
export type Coverage =
  | { readonly is: 'watched' }
  | { readonly is: 'unwatched'; readonly why: string; readonly hint?: string }
  | { readonly is: 'missing'; readonly key: string; readonly hint: string };

export type Gap = Exclude<Coverage, { is: 'watched' }>;

const WATCHED: Coverage = { is: 'watched' };

interface Reached {
  /** The last cell that the path led to. */
  readonly cell: unknown;
  /** How many keys led there. */
  readonly taken: number;
  /** The last object of a described class on the way, and how many keys led to that. */
  readonly described: { readonly object: object; readonly taken: number } | undefined;
}

/** The cell under one key, in a list of one, or an empty list. */
function childOf(cell: Captured, key: PathKey): unknown[] {
  const record = plainForm(cell);
  const { kind, keys, length } = record;
  const name = kind === 'object' ? ownKey((each) => keys.includes(each), String(key)) : key;
  const isNamed = (each: unknown) => each === name || (!isObject(each) && String(each) === String(name));
  const isKeyed = kind === 'object' || kind === 'map';
  const index = typeof key === 'object' ? key.at : isKeyed ? keys.findIndex(isNamed) : Number(key);
  if (Number.isInteger(index) && index >= 0 && index < length) return [record.valueAt(index)];
  return key === sizeKeyOf(kind) ? [length] : [];
}

function follow(root: unknown, keys: readonly PathKey[]): Reached {
  let [cell, taken] = [root, 0];
  let described: Reached['described'];
  for (; taken < keys.length; taken++) {
    if (cell instanceof Captured && cell.kind === 'saved') cell = cell.values[0];
    if (!(cell instanceof Captured) || OPAQUE_KINDS.includes(cell.kind)) break;
    if (cell.kind === 'described') described = { object: cell.source as object, taken };
    const child = childOf(cell, keys[taken]);
    if (child.length === 0) break;
    [cell] = child;
  }
  return { cell, taken, described };
}

/** The cell at `keys` inside a cell. Where they go on into something that is not recorded, it is the record of that. */
export function cellInside(root: unknown, keys: readonly PathKey[]): unknown {
  if (keys.length === 0) return root;
  const { cell, taken } = follow(root, keys);
  return taken === keys.length || (cell instanceof Captured && OPAQUE_KINDS.includes(cell.kind)) ? cell : undefined;
}

/** Whether a record is of an object with a field called `value`. A recording has a described object as a plain one. */
export const hasValueField = (cell: unknown): boolean =>
  cell instanceof Captured && (cell.kind === 'described' || cell.kind === 'object') && cell.keys.includes('value');

export const unrecordedPart = (verb: 'is in' | 'holds', what: string, hint = ''): Gap => ({
  is: 'unwatched',
  why: `it ${verb} something that is not recorded (${what}). describeClass() can name a class's values`,
  hint,
});

const unwatched = (why: string): Coverage => ({ is: 'unwatched', why });

const A_GETTER = unwatched('it is a getter. describeClass() can name it, with a way to set it');

/** What it means that the record which a path has reached lacks the next key. */
function withoutKey(cell: Captured, keys: readonly PathKey[], { taken, described }: Reached): Coverage {
  const key = describePath([keys[taken]]);
  const record = plainForm(cell);
  const { kind, keys: own, source } = record;
  const names = [...own.slice(0, MOST_SUGGESTED), sizeKeyOf(kind)].filter((name) => typeof name === 'string');
  const hint = didYouMean(key, names);
  const [object, inside] = described ? [described.object, keys.slice(described.taken, taken + 1)] : [source, [key]];
  const isGetter = isGetterAt(object, inside);
  const isThere = isGetter || (described !== undefined && peekAt(object, inside) !== undefined);
  const rest = own.at(-1) === REST ? record.valueAt(own.length - 1) : undefined;
  if (rest instanceof Captured && (isThere || hint === '' || rest === PRIVATE_FIELDS || !isObject(object)))
    return unrecordedPart('is in', labelOf(rest), isThere ? '' : hint);
  if (!isThere) return { is: 'missing', key, hint };
  return isGetter
    ? A_GETTER
    : unwatched('it is not among the values that are recorded of its class. See describeClass()');
}

/** Whether history watches what `keys` lead to inside a cell. With `wholly`, it must also watch all that lies in that. */
export function coverageOf(root: unknown, keys: readonly PathKey[], wholly: boolean): Coverage {
  const reached = follow(root, keys);
  const { cell, taken, described } = reached;
  const goesOn = taken < keys.length;
  if (!(cell instanceof Captured)) {
    const path = described && describePath(keys.slice(described.taken));
    if (goesOn) return { is: 'missing', key: describePath([keys[taken]]), hint: '' };
    const isLacked = cell === undefined && path && pathsLackedBy(described.object).includes(path);
    return isLacked ? { is: 'missing', key: path, hint: '' } : WATCHED;
  }
  if (cell.kind === 'ignored') return unwatched('the game has history ignore it');
  if (cell.kind === 'getter') return A_GETTER;
  if (!goesOn) {
    const what = wholly ? unrecordedIn(cell) : undefined;
    return what === undefined ? WATCHED : unrecordedPart('holds', what);
  }
  if (cell.kind === 'entity') return unwatched('it belongs to another entity, so ask there');
  if (cell.kind === 'cycle') return unwatched('it lies in an object that is recorded under another path');
  return cell.kind === 'instance' ? unrecordedPart('is in', labelOf(cell)) : withoutKey(cell, keys, reached);
}

/** The error for asking history about a path that it does not watch, or that has led nowhere. */
export function refusalOf(path: string, coverage: Gap): TickscopeError {
  const { hint = '' } = coverage;
  return coverage.is === 'unwatched'
    ? new TickscopeError('not-recorded', `History does not watch ${path}: ${coverage.why}.${hint}`)
    : new TickscopeError('unknown-field', `History has no ${path}: there has been no "${coverage.key}" there.${hint}`);
}

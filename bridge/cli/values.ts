import { formatPairs, formatValue } from '../client/format.js';
import { type ComponentInfo, type Game, RemoteValue, type Row } from '../client/index.js';
import { parseValue } from '../client/parse.js';
import { type Components, rowAsHeld, rowsAsHeld, valueOfField } from '../client/results.js';
import { fromField, inGameForm } from '../fields/component-form.js';
import { findComponent, findField } from '../fields/lookup.js';
import { usualFields } from '../fields/part-fields.js';
import { isPlainObject, TickscopeError } from '../from-runtime.js';
import { entityText, keyOfText } from '../protocol/entity-text.js';
import { parsePath } from '../protocol/query/parse.js';
import type { PathKey } from '../protocol/views.js';
import { REST } from '../values/kinds.js';
import { describePath, ownKey, readAt } from '../values/value-path.js';
import type { Answer } from './answer.js';
import { badArgument, type Flags, wholeNumber } from './arguments.js';
import { table } from './terminal.js';

type At = { frame: number | undefined };

const DEPTH = 16;

const isEntityId = (text: string) => /^#?-?\d+(~\d+)?$/.test(text);
/** An id as people read it, without the # that would start a comment in a shell. */
const idText = (id: string) => entityText(id).slice(1);
const wireId = (text: string) => String(keyOfText(text) ?? text);
const atOf = ({ frame }: Flags): At => ({ frame: wholeNumber(frame, 'A frame') });

/** A component as labelled cells: one for each field, or one in all for a tag or a relation. */
function cellsOf(info: ComponentInfo, row: Pick<Row, 'components' | 'parts'>): [string, string][] {
  const { name, kind } = info;
  const values = own(row.components, name);
  if (kind === 'relation') return [[name, formatPairs(values)]];
  if (info.fields.length === 0) return [[name, values ? 'yes' : '']];
  return usualFields(info).map((field) => {
    const value = valueOfField(row, name, field);
    const isHeld = values && (field.partOf === undefined || value !== undefined);
    return [`${name}.${field.name}`, isHeld ? formatValue(value, field.kind) : ''];
  });
}

/** The line that says that a value of the past has more to it than was recorded. */
function restOf(name: string, values: unknown): [string, string][] {
  const rest = isPlainObject(values) ? own(values, REST) : undefined;
  return rest instanceof RemoteValue ? [[`${name}.${REST}`, rest.label]] : [];
}

const own = (components: Components, name: string) => (Object.hasOwn(components, name) ? components[name] : undefined);

export async function query(game: Game, flags: Flags, text = ''): Promise<Answer> {
  const { sort, descending } = flags;
  const page = { limit: wholeNumber(flags.limit, '--limit'), offset: wholeNumber(flags.offset, '--offset') };
  const order = sort !== undefined || descending ? { field: sort, descending } : undefined;
  const found = await game.read('rows', {
    query: text,
    ...page,
    sort: order,
    depth: DEPTH,
    parts: !flags.json,
    ...atOf(flags),
  });
  const infos = await game.components();
  const columns = found.columns.flatMap((column) => infos.find(({ name }) => name === column) ?? []);
  const cellsIn = (row: Pick<Row, 'components' | 'parts'>) => columns.flatMap((info) => cellsOf(info, row));
  const header = columns.length > 0 ? cellsIn({ components: {} }).map(([label]) => label) : ['HAS'];
  const body = found.rows.map((row) => [
    idText(row.id),
    row.name || (row.label ?? ''),
    ...(columns.length > 0 ? cellsIn(row).map(([, cell]) => cell) : [row.has.join(', ')]),
  ]);
  const { total, offset, rows } = rowsAsHeld(found);
  const more = rows.length < total ? ', of which --limit and --offset choose those shown' : '';
  return {
    data: { total, offset, rows },
    lines: rows.length > 0 ? table([['ID', 'NAME', ...header], ...body]) : [],
    note: `${total} ${total === 1 ? 'match' : 'matches'}${more}.`,
  };
}

/** Reads an entity. If there is none by that id, the error says who has that number in the game. */
async function readEntity(game: Game, id: string, options: At & { parts?: boolean }) {
  try {
    return await game.read('entity', { id, depth: DEPTH, ...options });
  } catch (error) {
    const { code, message } = error as TickscopeError;
    const number = id.replace('#', '');
    if (code !== 'dead-entity' || number.includes('~')) throw error;
    const found = await game.query(`slot(${number})`, { frame: options.frame }).catch(() => undefined);
    // A newer agent already names that entity in its message.
    if (!found?.rows.length || message.includes(entityText(found.rows[0].id))) throw error;
    throw new TickscopeError(code, `${message} The number ${number} belongs to ${entityText(found.rows[0].id)}.`);
  }
}

/** What a path leads to, in an entity or with a null id in a resource. `keys` start with a field's own name. */
async function locate(game: Game, id: string | null, path: string, at: At) {
  const [name, ...rest] = parsePath(path);
  let info: ComponentInfo;
  let values: Components;
  if (id === null) {
    const resources = await game.read('resources', { depth: DEPTH, ...at });
    info = findComponent(resources.types, name, undefined, 'resource');
    values = resources.values[info.name];
  } else {
    info = findComponent(await game.read('components', {}), name);
    values = own((await readEntity(game, id, at)).components, info.name);
    if (values === undefined)
      throw new TickscopeError('missing-component', `The entity ${idText(wireId(id))} has no ${info.name}.`);
  }
  const keys = fromField(info, rest);
  // A relation's path goes through the target first.
  const place = info.kind === 'relation' ? 1 : 0;
  if (place > 0 && keys.length > 0) keys[0] = wireId(String(keys[0]));
  const field = keys.length > place && info.fields.length > 0 ? findField(info, String(keys[place])) : undefined;
  if (field) keys[place] = field.name;
  const sole = keys.length === 0 && info.kind === 'component' && info.fields.length === 1 ? info.fields[0] : undefined;
  return { info, values, keys, sole, kind: keys.length === place + 1 ? field?.kind : undefined };
}

/** The value at `keys`. Where the path leads through a `RemoteValue`, its contents are fetched from the game. */
async function valueAt(game: Game, id: string | null, name: string, values: unknown, keys: PathKey[], at: At) {
  let value = values;
  for (const [i, key] of keys.entries()) {
    const parent = [name, ...keys.slice(0, i)];
    if (!(value instanceof RemoteValue)) {
      value = readAt(value, [key], describePath(parent));
      continue;
    }
    const isList = (value.kind === 'array' || value.kind === 'typed') && /^\d+$/.test(String(key));
    const page = isList ? { offset: Number(key), limit: 1 } : { limit: 10_000 };
    const { entries } = await game.children(id, parent, { ...page, ...at });
    const wanted = ownKey((name) => entries.some((each) => each.key === name), String(key));
    const entry = entries.find((each) => String(each.key) === wanted);
    if (entry === undefined) throw new TickscopeError('bad-path', `${describePath(parent)} has no "${key}".`);
    value = entry.value;
  }
  return value;
}

async function getPath(game: Game, id: string | null, path: string, at: At): Promise<Answer> {
  const { info, values, keys, kind } = await locate(game, id, path, at);
  if (keys.length === 0 && isPlainObject(values) && (info.fields.length > 0 || id !== null)) {
    const data = inGameForm(info.form, values);
    return {
      data,
      lines: table([...cellsOf(info, { components: { [info.name]: values } }), ...restOf(info.name, values)]),
    };
  }
  const data = await valueAt(game, id, info.name, values, keys, at);
  return { data, lines: [formatValue(data, kind)] };
}

/** Shows an entity, a path in one, or a path that starts at a resource. */
export async function get(game: Game, flags: Flags, subject: string, path?: string): Promise<Answer> {
  const at = atOf(flags);
  if (path !== undefined) return getPath(game, subject, path, at);
  if (!isEntityId(subject)) return getPath(game, null, subject, at);
  const entity = await readEntity(game, subject, { parts: !flags.json, ...at });
  const infos = await game.components();
  const cells = entity.has.flatMap((name) => [
    ...cellsOf(findComponent(infos, name), entity),
    ...restOf(name, own(entity.components, name)),
  ]);
  const { systems, ...data } = rowAsHeld(entity);
  return { data, lines: table([['ID', idText(entity.id)], ...cells]) };
}

/** Sets a path of an entity or, given no id, of a resource. The text is read as the field's type asks. */
export async function set(game: Game, _: Flags, ...given: (string | undefined)[]): Promise<Answer> {
  const args = given.filter((arg) => arg !== undefined);
  const id = args.length === 3 ? args[0] : null;
  const [path, text] = args.slice(-2);
  if (isEntityId(path)) throw badArgument('Give an id, a path and a value, as in "tickscope set 12 Health.hp 5".');
  const now = { frame: undefined };
  const found = await locate(game, id, path, now);
  const kind = found.kind ?? (text.trimStart().startsWith('{') ? undefined : found.sole?.kind);
  let value: unknown;
  try {
    value = parseValue(text, kind, kind === 'string' || kind === 'enum');
  } catch (error) {
    throw new TickscopeError('bad-value', `Cannot set ${path}: ${(error as Error).message}`);
  }
  await game.set(id, path, value);
  return {
    data: { id: id?.includes('~') ? wireId(id) : id, path, value },
    lines: [`${path} = ${formatValue(value, kind)}`],
  };
}

import * as v from 'valibot';
import { TickscopeError } from '../from-runtime.js';
import { LIMITS, PROTOCOL_VERSION } from './constants.js';

const id = v.pipe(v.string(), v.minLength(1), v.maxLength(64));
const serial = v.pipe(v.number(), v.safeInteger());

const errorInfo = v.object({ code: v.string(), message: v.string(), column: v.optional(v.number()) });

const worldInfo = v.object({
  /** Names one run of the game. A reload or restart gives a new one. */
  id,
  name: v.pipe(v.string(), v.minLength(1), v.maxLength(200)),
  /** The ECS library that the world belongs to. */
  engine: v.string(),
  /** By capability: true, or the reason why this world lacks it. */
  capabilities: v.record(v.string(), v.union([v.literal(true), v.string()])),
});

/** Messages between one viewer and one world. The hub overwrites the sender's own id, so none can pose as another. */
const route = { world: id, viewer: id };
const outcome = { value: v.optional(v.unknown()), error: v.optional(errorInfo) };

const cellPath = v.array(v.union([v.string(), serial]));

/** One view's part of a batch. In place of an outcome it may have a `delta`: pairs of an index into `cells` and a value. */
const batchedUpdate = v.object({
  id: serial,
  seq: serial,
  ...outcome,
  cells: v.optional(v.array(cellPath)),
  delta: v.optional(v.array(v.unknown())),
});

const viewerMessage = v.variant('type', [
  v.object({ type: v.literal('hello'), protocol: serial }),
  v.object({ type: v.literal('command'), ...route, id: serial, name: v.string(), params: v.unknown() }),
  v.object({ type: v.literal('read'), ...route, id: serial, name: v.string(), params: v.unknown() }),
  v.object({
    type: v.literal('subscribe'),
    ...route,
    id: serial,
    name: v.string(),
    params: v.unknown(),
    batched: v.optional(v.boolean()),
  }),
  v.object({ type: v.literal('ack'), ...route, id: v.optional(serial), seq: serial }),
  v.object({ type: v.literal('unsubscribe'), ...route, id: serial }),
  v.object({ type: v.literal('leave'), ...route }),
]);

const gameMessage = v.variant('type', [
  v.object({ type: v.literal('announce'), protocol: serial, info: worldInfo }),
  v.object({ type: v.literal('welcome'), protocol: serial }),
  v.object({ type: v.literal('bye'), world: id }),
  v.object({ type: v.literal('reply'), ...route, id: serial, ...outcome }),
  v.object({ type: v.literal('update'), ...route, id: serial, seq: serial, ...outcome }),
  v.object({ type: v.literal('batch'), ...route, ack: v.optional(serial), updates: v.array(batchedUpdate) }),
]);

export type ErrorInfo = v.InferOutput<typeof errorInfo>;
export type WorldInfo = v.InferOutput<typeof worldInfo>;
/** What a viewer sends. */
export type ViewerMessage = v.InferOutput<typeof viewerMessage>;
/** What an agent sends, or the hub on its behalf. */
export type GameMessage = v.InferOutput<typeof gameMessage>;
/** The keys that lead to one number in a view's value. */
export type CellPath = v.InferOutput<typeof cellPath>;
export type Update = v.InferOutput<typeof batchedUpdate>;
export type Outcome = { value?: unknown; error?: ErrorInfo };

/** Returns `data` as `schema` parses it, or throws an error with `code` that names the first fault and its place. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
  code: string,
  subject: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const place = v.getDotPath(issue);
  throw new TickscopeError(code, `${subject}${place ? `, at ${place}` : ''}: ${issue.message.slice(0, 200)}.`);
}

/**
 * Makes a parser of messages. It returns undefined for a message type that this version does not know, which is to be
 * skipped.
 */
function parser<Schema extends typeof viewerMessage | typeof gameMessage>(schema: Schema) {
  const types = new Set<string>(schema.options.map((option) => option.entries.type.literal));
  return (text: string): v.InferOutput<Schema> | undefined => {
    let data: { type?: unknown } | null;
    try {
      data = JSON.parse(text);
    } catch {
      throw new TickscopeError('bad-message', 'A message is not valid JSON.');
    }
    if (typeof data?.type === 'string' && !types.has(data.type)) return undefined;
    return validate(schema, data, 'bad-message', 'Bad message');
  };
}

export const parseViewerMessage = parser(viewerMessage);
export const parseGameMessage = parser(gameMessage);

/** Whether a message is over the limit, leaving room for the fields that say where it goes. */
export function isTooLarge(text: string): boolean {
  const limit = LIMITS.messageBytes - 1024;
  return text.length * 3 > limit && new TextEncoder().encode(text).length > limit;
}

/** Converts anything thrown to its form on the wire. `code` is used unless it is a `TickscopeError`. */
export function toErrorInfo(error: unknown, code = 'internal'): ErrorInfo {
  if (!(error instanceof Error))
    return { code, message: typeof error === 'string' ? error : 'Something that is not an Error was thrown.' };
  if (error.name !== 'TickscopeError') return { code, message: error.message };
  const { code: own, message, column } = error as TickscopeError;
  return { code: own, message, column };
}

export const fromErrorInfo = ({ code, message, column }: ErrorInfo) => new TickscopeError(code, message, column);

/** Says which side to update, or gives undefined if the versions agree. */
export function versionMismatch(theirs: number, them: string, us: string): string | undefined {
  if (theirs === PROTOCOL_VERSION) return undefined;
  const older = theirs < PROTOCOL_VERSION ? them : us;
  return `The ${them} speaks protocol ${theirs} and the ${us} ${PROTOCOL_VERSION}. Update tickscope for the ${older}.`;
}

import * as v from 'valibot';
import { LIMITS } from './constants.js';
import { breakpoint, breakpointSpec } from './history-views.js';
import { at, entityId, fieldPath, none, whole } from './params.js';
import { VIEWS } from './views.js';

const status = VIEWS.status.result;
const done = v.null();

const range = `must be a whole number from 1 to ${LIMITS.steps}`;
const frames = v.pipe(v.number(range), v.integer(range), v.minValue(1, range), v.maxValue(LIMITS.steps, range));

const bulkEdit = v.variant('kind', [
  v.object({ kind: v.literal('set'), path: fieldPath, value: v.unknown() }),
  v.object({ kind: v.literal('add'), components: v.unknown() }),
  v.object({ kind: v.literal('remove'), component: v.string() }),
  v.object({ kind: v.literal('despawn') }),
]);

/** A file that the game holds until a viewer fetches it with `getPart`. */
const file = v.object({ id: whole, bytes: whole });

/**
 * "Go there, or else just look." Some worlds cannot be put back to a past moment, and a seek is then refused. With
 * `orLook`, viewers are shown that moment's recorded data instead, while the game's world stays in the present.
 */
const orLook = v.optional(v.boolean());

const speeds = 'must be from 0.1 to 4';

/** Everything that changes a game: what a viewer passes, and what it gets back. Values and components are encoded. */
export const COMMANDS = {
  pause: { params: none, result: status },
  resume: { params: none, result: status },
  step: { params: v.object({ frames }), result: status },
  stepSystem: { params: none, result: status },
  /** Says whether a system that was found in the game's source runs while paused. Null goes back to Tickscope's guess. */
  setSystemAlways: { params: v.object({ system: v.string(), always: v.nullable(v.boolean()) }), result: done },
  setSystemEnabled: { params: v.object({ system: v.string(), enabled: v.boolean() }), result: done },
  /**
   * With a null id, the path starts at a resource. With `merge`, it forms one undo step with the previous set of that
   * path.
   */
  set: {
    params: v.object({ id: v.nullable(entityId), path: fieldPath, value: v.unknown(), merge: v.optional(v.boolean()) }),
    result: done,
  },
  add: { params: v.object({ id: entityId, components: v.unknown() }), result: done },
  clone: { params: v.object({ id: entityId }), result: entityId },
  /** Moves a source from one target of a relation to another. Either may be null. */
  reparent: {
    params: v.object({ id: entityId, relation: v.string(), from: v.nullable(entityId), to: v.nullable(entityId) }),
    result: done,
  },
  /** One edit of some entities or of a query's matches. It gives how many it applied to. */
  editMany: { params: v.object({ which: v.union([v.array(entityId), v.string()]), edit: bulkEdit }), result: whole },
  remove: { params: v.object({ id: entityId, component: v.string(), target: v.optional(entityId) }), result: done },
  spawn: { params: v.object({ components: v.unknown() }), result: entityId },
  despawn: { params: v.object({ id: entityId }), result: done },
  undo: { params: none, result: status },
  redo: { params: none, result: status },
  /**
   * With `nearest`, a frame that was not recorded is replaced by the closest that was. With `orLook`, a past that
   * cannot be restored is only shown, and the world stays in the present.
   */
  seek: { params: v.object({ ...at, nearest: v.optional(v.boolean()), orLook }), result: status },
  seekBy: {
    params: v.object({ unit: v.picklist(['frame', 'system']), count: v.pipe(v.number(), v.safeInteger()), orLook }),
    result: status,
  },
  setBudget: { params: v.object({ megabytes: v.number() }), result: done },
  addBreakpoint: { params: breakpointSpec, result: breakpoint },
  setBreakpointEnabled: { params: v.object({ id: whole, enabled: v.boolean() }), result: done },
  removeBreakpoint: { params: v.object({ id: whole }), result: done },
  /** Makes a recording of the frames `from` and `to` and those between. */
  record: { params: v.object({ from: v.optional(whole), to: v.optional(whole) }), result: file },
  /** Cancels the recordings that are being made, and discards the files that have not been fetched. */
  cancelFiles: { params: none, result: done },
  saveWorld: { params: none, result: file },
  /** Gives a file's bytes from `offset` on, as many as fit, in base64. The file is freed with its last part. */
  getPart: { params: v.object({ id: whole, offset: whole }), result: v.string() },
  /** Takes the next bytes of a file, in base64. With no id it starts a new file. It gives the id. */
  putPart: { params: v.object({ id: v.optional(whole), data: v.string() }), result: whole },
  loadWorld: { params: v.object({ id: whole }), result: done },
  setSpeed: {
    params: v.object({ speed: v.pipe(v.number(speeds), v.minValue(0.1, speeds), v.maxValue(4, speeds)) }),
    result: done,
  },
  /** Switches off all other systems but the `always` ones. With null, puts them back as they were. */
  solo: { params: v.object({ system: v.nullable(v.string()) }), result: done },
  runOnce: { params: v.object({ system: v.string() }), result: done },
  /** The entity at a point of the game's page, in CSS pixels. */
  pick: { params: v.object({ x: v.number(), y: v.number() }), result: v.nullable(entityId) },
  highlight: { params: v.object({ id: v.nullable(entityId) }), result: done },
};

export type CommandName = keyof typeof COMMANDS;
export type CommandParams<Name extends CommandName> = v.InferOutput<(typeof COMMANDS)[Name]['params']>;
export type CommandResult<Name extends CommandName> = v.InferOutput<(typeof COMMANDS)[Name]['result']>;

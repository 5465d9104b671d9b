import * as v from 'valibot';
import { LIMITS } from './constants.js';
import { breakpoint, breakpointSpec } from './history-views.js';
import { at, entityId, fieldPath, none, whole } from './params.js';
import { VIEWS } from './views.js';

const status = VIEWS.status.result;
const done = v.null();

const range = `must be a whole number from 1 to ${LIMITS.steps}`;
const frames = v.pipe(v.number(range), v.integer(range), v.minValue(1, range), v.maxValue(LIMITS.steps, range));

/** Everything that changes a game: what a viewer passes, and what it gets back. Values and components are encoded. */
export const COMMANDS = {
  pause: { params: none, result: status },
  resume: { params: none, result: status },
  step: { params: v.object({ frames }), result: status },
  stepSystem: { params: none, result: status },
  setSystemEnabled: { params: v.object({ system: v.string(), enabled: v.boolean() }), result: done },
  /** With a null id, the path starts at a resource. */
  set: { params: v.object({ id: v.nullable(entityId), path: fieldPath, value: v.unknown() }), result: done },
  add: { params: v.object({ id: entityId, components: v.unknown() }), result: done },
  remove: { params: v.object({ id: entityId, component: v.string(), target: v.optional(entityId) }), result: done },
  spawn: { params: v.object({ components: v.unknown() }), result: entityId },
  despawn: { params: v.object({ id: entityId }), result: done },
  undo: { params: none, result: status },
  redo: { params: none, result: status },
  /** With `nearest`, a frame that was not recorded gives way to the closest that was. */
  seek: { params: v.object({ ...at, nearest: v.optional(v.boolean()) }), result: status },
  seekBy: {
    params: v.object({ unit: v.picklist(['frame', 'system']), count: v.pipe(v.number(), v.safeInteger()) }),
    result: status,
  },
  setBudget: { params: v.object({ megabytes: v.number() }), result: done },
  addBreakpoint: { params: breakpointSpec, result: breakpoint },
  setBreakpointEnabled: { params: v.object({ id: whole, enabled: v.boolean() }), result: done },
  removeBreakpoint: { params: v.object({ id: whole }), result: done },
  /** Makes a recording of the frames `from` and `to` and those between, to be fetched in parts. */
  record: {
    params: v.object({ from: v.optional(whole), to: v.optional(whole) }),
    result: v.object({ id: whole, bytes: whole }),
  },
  /** Gives the bytes from `offset` on, as many as fit, in base64. The recording is freed with its last part. */
  recordingPart: { params: v.object({ id: whole, offset: whole }), result: v.string() },
};

export type CommandName = keyof typeof COMMANDS;
export type CommandParams<Name extends CommandName> = v.InferOutput<(typeof COMMANDS)[Name]['params']>;
export type CommandResult<Name extends CommandName> = v.InferOutput<(typeof COMMANDS)[Name]['result']>;

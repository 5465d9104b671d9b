import * as v from 'valibot';
import { LIMITS } from './constants.js';
import { entityId, fieldPath, VIEWS } from './views.js';

const none = v.object({});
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
};

export type CommandName = keyof typeof COMMANDS;
export type CommandParams<Name extends CommandName> = v.InferOutput<(typeof COMMANDS)[Name]['params']>;
export type CommandResult<Name extends CommandName> = v.InferOutput<(typeof COMMANDS)[Name]['result']>;

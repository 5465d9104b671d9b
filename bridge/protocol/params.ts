import * as v from 'valibot';
import { LIMITS } from './constants.js';

export const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const names = v.array(v.string());
export const none = v.object({});

export const entityId = v.pipe(v.string(), v.maxLength(64));

/** An entity and what it is called. One without a name may have a `label`, made from a field such as `type` or from a tag. */
export const named = v.object({ id: entityId, name: v.optional(v.string()), label: v.optional(v.string()) });

export const pathKey = v.union([v.string(), v.number(), v.object({ at: whole })]);

/** `'Health.hp'`, or the same as keys. */
export const fieldPath = v.union([
  v.pipe(v.string(), v.maxLength(LIMITS.queryLength)),
  v.pipe(v.array(pathKey), v.minLength(1), v.maxLength(LIMITS.depth)),
]);

export const page = { offset: v.optional(whole, 0), limit: v.optional(v.pipe(whole, v.maxValue(LIMITS.page)), 100) };

/** How many levels of objects inside a field are sent. Deeper ones come as a `RemoteValue`. */
export const depth = v.optional(v.pipe(whole, v.maxValue(16)), 8);

/**
 * A point in history: the end of a frame's tick, or a numbered moment. With neither, it is the point that the world is
 * at.
 */
export const at = { frame: v.optional(whole), moment: v.optional(v.union([whole, v.literal('now')])) };

export type At = { frame?: number | undefined; moment?: number | 'now' | undefined };

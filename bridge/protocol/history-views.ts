import * as v from 'valibot';
import { at, entityId, fieldPath, named, names, none, page, whole } from './params.js';

const upTo = (most: number, usual: number) => v.optional(v.pipe(whole, v.minValue(1), v.maxValue(most)), usual);

/** When something happened, and who did it. */
const cause = {
  frame: whole,
  moment: whole,
  /** system, dashboard, outside (any system), or unknown where recording was thinned. */
  source: v.string(),
  /** The system's name, if that is the source. */
  system: v.nullable(v.string()),
};

export const breakpointSpec = v.variant('kind', [
  /** An entity starts to match. */
  v.object({ kind: v.literal('query'), query: v.string() }),
  /** A value changes. With a null id, the path starts at a resource. */
  v.object({ kind: v.literal('change'), id: v.nullable(entityId), path: fieldPath }),
  /** A system, given by id or name, is about to run. */
  v.object({ kind: v.literal('system'), system: v.string() }),
  /** The game emits an event. */
  v.object({ kind: v.literal('event'), name: v.pipe(v.string(), v.minLength(1)) }),
  /** A frame ends. */
  v.object({ kind: v.literal('frame'), frame: whole }),
]);

export const breakpoint = v.object({
  id: whole,
  kind: v.string(),
  label: v.string(),
  enabled: v.boolean(),
  hits: whole,
});

export const stop = v.object({
  /** Counts stops, so that a viewer can tell a new one. */
  serial: whole,
  /** breakpoint or error. */
  kind: v.string(),
  /** The breakpoint's label, or the error's message. */
  label: v.string(),
  frame: whole,
  /** The name and id of the system responsible. */
  system: v.nullable(v.string()),
  systemId: v.nullable(v.string()),
  entity: v.nullable(entityId),
  stack: v.optional(v.string()),
});

const values = { before: v.optional(v.unknown()), after: v.optional(v.unknown()) };

/** The views of a world's history. `before` and `after` are encoded values. */
export const HISTORY_VIEWS = {
  timeline: {
    /** The `frames` frames up to `to`, or up to the newest, in at most `bars` bars. */
    params: v.object({ to: v.optional(whole), frames: upTo(1e9, 600), bars: upTo(1000, 300) }),
    result: v.object({
      /** The oldest and newest frames that can be gone back to. */
      first: whole,
      last: whole,
      megabytes: v.number(),
      budget: v.number(),
      /** 0 while history has a moment after each system. Otherwise it has one moment in every `stride` frames. */
      stride: whole,
      /** The costly components that are recorded once a frame, while the rest are after each system. */
      thinned: v.optional(names),
      /** The components and fields that the game has history leave out. */
      ignored: v.optional(names),
      /** Why nothing is being recorded. */
      fault: v.nullable(v.string()),
      systems: names,
      /**
       * Each bar covers `width` frames from its `frame` on. It has the times of a slow one of them, in the order of
       * `systems`.
       */
      width: whole,
      bars: v.array(v.object({ frame: whole, ms: v.array(v.number()), detailed: v.boolean() })),
      marks: v.array(v.object({ kind: v.string(), label: v.string(), frame: whole, moment: whole })),
    }),
  },
  writes: {
    params: v.object({
      id: v.nullable(entityId),
      path: v.optional(fieldPath),
      limit: upTo(10_000, 1000),
      /** Asks for each writer's `systemId` too, which tells systems of one name apart. */
      systemIds: v.optional(v.boolean()),
      ...at,
    }),
    /** `kind` is set, add, remove, spawn or despawn. With an unknown source, it happened some time after frame `since`. */
    result: v.array(
      v.object({ kind: v.string(), ...cause, systemId: v.optional(v.string()), since: v.optional(whole), ...values }),
    ),
  },
  changes: {
    params: v.object({
      ...at,
      /** Just what this system did in the frame. */
      system: v.optional(v.string()),
      /** Just what led to the moment. */
      step: v.optional(v.boolean()),
      /** All since the end of this frame. */
      from: v.optional(whole),
      /** The group whose entries are wanted. */
      group: v.optional(v.string()),
      ...page,
    }),
    result: v.object({
      /** The moments compared. `to` also says what led to it. */
      from: v.object({ frame: whole, moment: whole }),
      to: v.object(cause),
      /** `kind` is spawned, despawned, moved, values or resource. Values are grouped by component and field. */
      groups: v.array(
        v.object({
          key: v.string(),
          kind: v.string(),
          component: v.optional(v.string()),
          field: v.optional(v.string()),
          count: whole,
        }),
      ),
      /** For spawned, despawned and moved, `before` and `after` are the names of the entity's components. */
      entries: v.array(v.object({ ...named.entries, id: v.nullable(entityId), ...values })),
    }),
  },
  series: {
    /** One number over the `frames` frames up to `to`, or up to where the world is, in at most about `points` points. */
    params: v.object({
      id: v.nullable(entityId),
      path: fieldPath,
      to: v.optional(whole),
      frames: upTo(1e9, 120),
      points: upTo(4000, 120),
    }),
    /** `values` is encoded. It has null where the entity had no number there. */
    result: v.object({ frames: v.array(whole), values: v.unknown() }),
  },
  firstMatch: {
    params: v.object({ query: v.string() }),
    /** `oldest` means that the query already matched at the start of history. */
    result: v.nullable(v.object({ ...cause, entity: entityId, oldest: v.boolean() })),
  },
  breakpoints: { params: none, result: v.array(breakpoint) },
};

export type BreakpointSpec = v.InferOutput<typeof breakpointSpec>;
export type Breakpoint = v.InferOutput<typeof breakpoint>;
export type Stop = v.InferOutput<typeof stop>;

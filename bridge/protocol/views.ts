import * as v from 'valibot';
import { LIMITS } from './constants.js';
import { FOUND_VIEW, site } from './found-view.js';
import { HISTORY_VIEWS, stop } from './history-views.js';
import { at, depth, entityId, fieldPath, named, names, none, page, pathKey, whole } from './params.js';

const fieldInfo = v.object({
  name: v.string(),
  /** f32, f64, i8 to u32, bool, string, enum, color, entity or object. Treat any other like object. */
  kind: v.string(),
  min: v.optional(v.number()),
  max: v.optional(v.number()),
  options: v.optional(names),
  /** For a number: whether it is the game's own number for an entity. */
  link: v.optional(v.boolean()),
  /**
   * For a part, such as `position.x`: the field that holds it. A part's name is a path, not a key of the component's
   * value.
   */
  partOf: v.optional(v.string()),
});

/** Asks for the numbers inside vectors and scene objects: as fields where fields are listed, and as `parts` beside values. */
const parts = v.optional(v.boolean());

/** An encoded object of the values of parts, by component name and then by the part's name. */
const partValues = v.optional(v.unknown());

export const componentInfo = v.object({
  name: v.string(),
  /** component, tag, relation or resource. */
  kind: v.string(),
  fields: v.array(fieldInfo),
  /** False for one that is defined but that this world has not used yet. */
  used: v.boolean(),
  /** For a tag: whether adding it brings other components along. */
  prefab: v.optional(v.boolean()),
  /** Whether the game gives it its one value directly, as in `Name('Hero')`. */
  bare: v.optional(v.boolean()),
  /** `direct` if the game holds just the value of its one field; `nested` if the dots in its fields' names are levels. */
  form: v.optional(v.string()),
  /** In a snapshot: whether its class has `#private` fields, which were not recorded. */
  hasPrivateFields: v.optional(v.boolean()),
});

/** The living entities whose numbers are in fields marked as `link`. */
const numberLinks = v.optional(v.array(v.object({ ...named.entries, number: v.number() })));

const row = v.object({
  ...named.entries,
  /** The names of all the entity's components, tags and relations. */
  has: names,
  /** An encoded object of values by component name. */
  components: v.unknown(),
  /** The `form` of each of those that has one. */
  forms: v.optional(v.array(v.tuple([v.string(), v.string()]))),
  numberLinks,
  parts: partValues,
});

const links = v.array(v.object({ ...named.entries, alive: v.boolean() }));

/** `caveat` says why a system may skip the entity even though its query matches. */
const systemMatch = v.object({
  id: v.string(),
  name: v.string(),
  fails: v.nullable(v.string()),
  caveat: v.optional(v.string()),
});

export type SystemMatch = v.InferOutput<typeof systemMatch>;

/** What an adapter knows of a system. */
export const systemOutline = v.object({
  id: v.string(),
  name: v.string(),
  phase: v.string(),
  enabled: v.boolean(),
  always: v.boolean(),
  /** Where Tickscope guesses `always`: whether a viewer has overruled that, with `setSystemAlways`. */
  alwaysIsChosen: v.optional(v.boolean()),
  /** Where its function is written, in a game whose source has been transformed. */
  site: v.optional(site),
  reads: names,
  writes: names,
  /** The resources that it asks for. Whether it writes to them is not known. */
  resources: names,
  /**
   * `query` is `text` in the query language, if it can be expressed there. `count` is null if counting would need a
   * scan.
   */
  queries: v.array(v.object({ text: v.string(), query: v.nullable(v.string()), count: v.nullable(whole) })),
});

const systemInfo = v.object({
  ...systemOutline.entries,
  /** Mean milliseconds of its latest runs, or null until it has run while a viewer was connected. */
  ms: v.nullable(v.number()),
  /** The time that 95% of those runs stayed within. */
  p95: v.nullable(v.number()),
  /** Means of a few runs each, oldest first. */
  recent: v.array(v.number()),
});

export const EVENT_KINDS = [
  'spawn',
  'despawn',
  'add',
  'remove',
  'set',
  'custom',
  'archetypeAdded',
  'archetypeRemoved',
] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

const worldEvent = v.object({
  kind: v.string(),
  frame: whole,
  /** The name of the system that was running. */
  system: v.optional(v.string()),
  entity: v.optional(entityId),
  /** The components concerned, or a custom event's name. */
  names,
  /** A pair's target. */
  target: v.optional(entityId),
});

const eventBatch = v.object({
  /** By kind, exactly how many happened since the update before. */
  counts: v.record(v.string(), whole),
  events: v.array(worldEvent),
  /** How many of those counted are not listed. */
  omitted: whole,
});

/** Left, top, right and bottom. */
const box = v.tuple([v.number(), v.number(), v.number(), v.number()]);

/** Everything that can be read once or subscribed to: what a viewer passes, and what it gets. */
export const VIEWS = {
  ...HISTORY_VIEWS,
  status: {
    params: none,
    result: v.object({
      frame: whole,
      /** Whether the debugger or the game itself has paused the world. */
      paused: v.boolean(),
      /** True while the game has paused itself, whether or not the debugger has too. Otherwise it is left out. */
      pausedByGame: v.optional(v.boolean()),
      /** Whether some systems of the next frame have run. */
      midFrame: v.boolean(),
      /** While paused, the id of the system that runs next. */
      next: v.nullable(v.string()),
      /** Whether a step of many frames is under way. */
      stepping: v.boolean(),
      entities: whole,
      /** While the world is in the past: how many later frames and moments there are, and what led to this one. */
      past: v.nullable(
        v.object({
          frames: whole,
          moments: whole,
          source: v.string(),
          system: v.nullable(v.string()),
          /** Why it is only being looked at, while the world itself stays in the present. */
          onlyLooking: v.optional(v.string()),
          /** What the rewind could not put back, each as a short phrase. */
          leftOut: v.optional(names),
        }),
      ),
      /** The breakpoint or error that the world is paused for. */
      stop: v.nullable(stop),
      /** Why the game does not do what a viewer would now expect, such as draw while paused. */
      notice: v.optional(v.string()),
      /** Frames for each of the game's ticks. */
      speed: v.number(),
      /** The id of the system that runs alone. */
      solo: v.nullable(v.string()),
      /** The smallest step of the game's clock, in milliseconds. Shorter times are only known on average. */
      resolution: v.number(),
      /** What an undo and a redo would do. */
      undo: v.nullable(v.string()),
      redo: v.nullable(v.string()),
    }),
  },
  systems: { params: none, result: v.array(systemInfo) },
  components: { params: v.object({ parts }), result: v.array(componentInfo) },
  archetypes: {
    params: v.object(at),
    /** `shared` has its shared values as terms of a query. It is left out in the past. */
    result: v.array(
      v.object({ id: whole, components: names, shared: v.optional(names), count: whole, bytes: v.optional(whole) }),
    ),
  },
  resources: {
    params: v.object({ depth, parts, ...at }),
    result: v.object({
      types: v.array(componentInfo),
      values: v.unknown(),
      links: v.optional(links),
      numberLinks,
      parts: partValues,
    }),
  },
  rows: {
    params: v.object({
      query: v.string(),
      /** Components whose values are wanted besides those that the query names. */
      include: v.optional(names, []),
      /** Returns these entities instead of the page, so that a viewer can keep its rows from moving. */
      ids: v.optional(v.pipe(v.array(entityId), v.maxLength(LIMITS.page))),
      ...page,
      sort: v.optional(v.object({ field: v.optional(fieldPath), descending: v.optional(v.boolean(), false) })),
      depth,
      parts,
      ...at,
    }),
    result: v.object({
      total: whole,
      /** The position of the first row among all matches. */
      offset: whole,
      /** The components whose values the rows carry. */
      columns: names,
      /** Those of them that the query itself names. */
      named: names,
      /** `stale` marks one of `ids` that no longer matches. */
      rows: v.array(v.object({ ...row.entries, stale: v.optional(v.boolean()) })),
    }),
  },
  entity: {
    params: v.object({ id: entityId, depth, parts, ...at }),
    result: v.object({
      ...row.entries,
      /** The number that the game holds for it, where that is neither its id nor its slot. */
      handle: v.optional(v.number()),
      /** The entities that this one refers to. */
      links,
      /** By relation, how many entities point at this one, and the first of them. */
      incoming: v.array(v.object({ relation: v.string(), total: whole, sources: v.array(named) })),
      /**
       * The systems that use queries. If none of a system's queries matches the entity, `fails` is a term that it
       * fails.
       */
      systems: v.array(systemMatch),
    }),
  },
  found: FOUND_VIEW,
  children: {
    params: v.object({ id: v.nullable(entityId), path: fieldPath, ...page, ...at }),
    result: v.object({
      total: whole,
      entries: v.array(v.object({ key: pathKey, label: v.string(), value: v.unknown(), writable: v.boolean() })),
    }),
  },
  events: { params: none, result: eventBatch },
  /** Entities that enter and exit a query, as events of those kinds. */
  monitor: { params: v.object({ query: v.string() }), result: eventBatch },
  queriesOf: {
    params: v.object({ archetype: whole }),
    result: v.array(v.object({ system: v.object({ id: v.string(), name: v.string() }), text: v.string() })),
  },
  transitions: {
    params: none,
    result: v.array(v.object({ from: v.nullable(whole), to: v.nullable(whole), count: whole })),
  },
  /** A window of the tree that a relation makes, with the children of `open` listed. Entities outside it come last. */
  tree: {
    params: v.object({ relation: v.string(), open: v.optional(v.array(entityId), []), ...page, ...at }),
    result: v.object({
      total: whole,
      rows: v.array(v.object({ ...named.entries, depth: whole, children: whole, parent: v.nullable(entityId) })),
    }),
  },
  /** Entities placed by two numeric fields: those within `box`, or an even sample where they are too many. */
  points: {
    params: v.object({
      x: fieldPath,
      y: fieldPath,
      box: v.optional(box),
      limit: v.optional(v.pipe(whole, v.maxValue(LIMITS.page)), 3000),
      /** Asks for places that are only exact enough to draw, in a fifth of the bytes and at a limited rate. */
      packed: v.optional(v.boolean()),
      ...at,
    }),
    result: v.object({
      /** Around all that have both fields finite, or null if none does. */
      extent: v.nullable(box),
      /** How many lie within the box. */
      total: whole,
      groups: v.array(
        v.object({ archetype: whole, ids: v.array(entityId), xs: v.array(v.number()), ys: v.array(v.number()) }),
      ),
      /** The groups in the form that `packed` asks for. The client unpacks them into `groups`. */
      packed: v.optional(
        v.object({
          box,
          groups: v.array(v.object({ archetype: whole, first: v.number(), data: v.pipe(v.string(), v.base64()) })),
        }),
      ),
    }),
  },
};

export type ViewName = keyof typeof VIEWS;
/** What a viewer passes. */
export type ViewInput<Name extends ViewName> = v.InferInput<(typeof VIEWS)[Name]['params']>;
/** The same with defaults filled in. */
export type ViewParams<Name extends ViewName> = v.InferOutput<(typeof VIEWS)[Name]['params']>;
export type ViewResult<Name extends ViewName> = v.InferOutput<(typeof VIEWS)[Name]['result']>;

/** A property name, an index or a map's key; `{ at }` is a position in a set, or in a map with other keys. */
export type PathKey = v.InferOutput<typeof pathKey>;
export type FieldPath = v.InferOutput<typeof fieldPath>;
export type Named = v.InferOutput<typeof named>;
export type FieldInfo = v.InferOutput<typeof fieldInfo>;
export type ComponentInfo = v.InferOutput<typeof componentInfo>;
export type SystemOutline = v.InferOutput<typeof systemOutline>;
export type SystemInfo = v.InferOutput<typeof systemInfo>;
export type WorldEvent = v.InferOutput<typeof worldEvent>;
export type WireRow = v.InferOutput<typeof row>;

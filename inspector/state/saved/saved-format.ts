import * as v from 'valibot';

const columnChoices = v.object({
  world: v.string(),
  /** Fields that the user added, each as its component and name. */
  added: v.array(v.tuple([v.string(), v.string()])),
  /** This and the next two refer to columns by their keys. */
  hidden: v.array(v.string()),
  order: v.array(v.string()),
  widths: v.array(v.tuple([v.string(), v.number()])),
});

const checkpoint = v.object({
  /** The lesson's revision when this was saved. */
  revision: v.string(),
  /** How many steps were completed. */
  step: v.pipe(v.number(), v.integer(), v.minValue(0)),
  /** A world file. */
  world: v.string(),
  /** Each system's name, and whether it was enabled. */
  systems: v.array(v.tuple([v.string(), v.boolean()])),
  paused: v.boolean(),
  query: v.string(),
  entity: v.optional(v.string()),
  monitors: v.array(v.string()),
});

const lessonProgress = v.object({ id: v.string(), finished: v.boolean(), checkpoint: v.optional(checkpoint) });

/** Knows a system in any run of a game. Its line and its id would not last. */
const systemKey = v.object({ world: v.string(), file: v.string(), system: v.string() });

const saved = v.object({
  version: v.literal(1),
  /** As the docking library writes it. */
  layout: v.optional(v.unknown()),
  queries: v.array(v.string()),
  columns: v.array(columnChoices),
  /** If this part is damaged, only the progress in lessons is lost. */
  lessons: v.fallback(v.optional(v.array(lessonProgress)), undefined),
  /** The systems for which the user has overruled the guess of whether they run while paused. Damage costs only these. */
  whilePaused: v.fallback(v.optional(v.array(v.object({ ...systemKey.entries, runs: v.boolean() }))), undefined),
});

export type Saved = v.InferOutput<typeof saved>;
export type SystemKey = v.InferOutput<typeof systemKey>;
export type Checkpoint = v.InferOutput<typeof checkpoint>;
export type LessonProgress = v.InferOutput<typeof lessonProgress>;
export type ColumnChoices = v.InferOutput<typeof columnChoices>;

/** Reads stored state. State from a newer dashboard is not `writable`, so that an older one does not destroy it. */
export function readSaved(text: string | null): { saved: Saved; writable: boolean } {
  let data: { version?: unknown } | null = null;
  try {
    data = JSON.parse(text ?? 'null');
  } catch {
    // Damaged state is treated as missing.
  }
  const result = v.safeParse(saved, data);
  const isNewer = typeof data?.version === 'number' && data.version > 1;
  return { saved: result.success ? result.output : { version: 1, queries: [], columns: [] }, writable: !isNewer };
}

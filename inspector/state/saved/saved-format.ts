import * as v from 'valibot';

const columnChoices = v.object({
  world: v.string(),
  /** Fields that the user added, each as its component and name. */
  added: v.array(v.tuple([v.string(), v.string()])),
  /** The rest are by column key. */
  hidden: v.array(v.string()),
  order: v.array(v.string()),
  widths: v.array(v.tuple([v.string(), v.number()])),
});

const checkpoint = v.object({
  /** Of the lesson, when this was taken. */
  revision: v.string(),
  /** How many steps were ticked. */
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

const saved = v.object({
  version: v.literal(1),
  /** As the docking library writes it. */
  layout: v.optional(v.unknown()),
  queries: v.array(v.string()),
  columns: v.array(columnChoices),
  /** Damage here costs the progress, and not the rest. */
  lessons: v.fallback(v.optional(v.array(lessonProgress)), undefined),
});

export type Saved = v.InferOutput<typeof saved>;
export type Checkpoint = v.InferOutput<typeof checkpoint>;
export type LessonProgress = v.InferOutput<typeof lessonProgress>;
export type ColumnChoices = v.InferOutput<typeof columnChoices>;

/** Reads stored state. What a newer dashboard wrote is not `writable`, so that it is still there for that one. */
export function readSaved(text: string | null): { saved: Saved; writable: boolean } {
  let data: { version?: unknown } | null = null;
  try {
    data = JSON.parse(text ?? 'null');
  } catch {
    // Damaged state is as good as none.
  }
  const result = v.safeParse(saved, data);
  const isNewer = typeof data?.version === 'number' && data.version > 1;
  return { saved: result.success ? result.output : { version: 1, queries: [], columns: [] }, writable: !isNewer };
}

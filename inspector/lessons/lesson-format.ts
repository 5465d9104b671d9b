import * as v from 'valibot';
import { parsePath, parseQuery } from '../../bridge/protocol/query/parse.js';
import { PANELS, type PanelId } from '../state/panels.js';

const text = v.pipe(v.string(), v.nonEmpty('It must not be empty.'));
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const panel = v.picklist(Object.keys(PANELS) as PanelId[]);

/** Text that `parse` accepts. The error that it throws becomes the validation message. */
const parsedBy = (parse: (source: string) => unknown) =>
  v.pipe(
    text,
    v.rawCheck(({ dataset, addIssue }) => {
      try {
        if (dataset.typed) parse(dataset.value);
      } catch (error) {
        addIssue({ message: (error as Error).message });
      }
    }),
  );
const query = parsedBy(parseQuery);
const path = parsedBy(parsePath);

const check = v.variant('kind', [
  v.strictObject({ kind: v.literal('matches'), query, count: v.optional(count) }),
  v.strictObject({ kind: v.literal('related'), source: query, relation: text, target: query }),
  v.strictObject({ kind: v.literal('resource'), path, equals: v.union([v.number(), v.string(), v.boolean()]) }),
  v.strictObject({ kind: v.literal('enabled'), system: text, is: v.boolean() }),
  v.strictObject({ kind: v.literal('next'), system: text }),
  v.strictObject({ kind: v.literal('stopped'), system: text }),
  v.strictObject({ kind: v.literal('playback'), is: v.picklist(['running', 'paused', 'past']) }),
  v.strictObject({ kind: v.literal('frame'), atLeast: count }),
  v.strictObject({ kind: v.literal('selectedEntity'), query }),
  v.strictObject({ kind: v.literal('selectedSystem'), system: text }),
  v.strictObject({ kind: v.literal('queryBar'), query }),
  v.strictObject({ kind: v.literal('monitor'), query }),
  v.strictObject({ kind: v.literal('panel'), panel }),
  v.strictObject({ kind: v.literal('writers'), path }),
]);

const step = v.strictObject({
  title: text,
  text,
  hint: v.optional(text),
  /** Shown once the step is completed. */
  learned: v.optional(text),
  /** The regions of the world's source to show. */
  source: v.optional(v.array(text), []),
  /** The panels to bring to the front. */
  show: v.optional(v.array(panel), []),
  /** Whether it needs history that an earlier step made, so that a later visit cannot begin with it. */
  needsHistory: v.optional(v.boolean(), false),
  checks: v.pipe(v.array(check), v.nonEmpty('A step needs at least one check.')),
});

/** A `lesson.json`. */
export const definition = v.strictObject({
  title: text,
  summary: text,
  intro: text,
  steps: v.pipe(v.array(step), v.nonEmpty('A lesson needs at least one step.')),
});

/** The demo page's `lessons.json`: each lesson's folder, and the text of its two files. */
export const catalogue = v.array(v.object({ folder: text, revision: text, json: v.string(), source: v.string() }));

export type LessonFiles = v.InferOutput<typeof catalogue>[number];
export type Check = v.InferOutput<typeof check>;
export type Step = v.InferOutput<typeof step>;

export interface Lesson extends v.InferOutput<typeof definition> {
  /** Its folder's name, without the number. */
  readonly id: string;
  /** Changes whenever either file does. */
  readonly revision: string;
  /** The text of its `world.ts`. */
  readonly source: string;
}

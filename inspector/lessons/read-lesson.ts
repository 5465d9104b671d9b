import * as v from 'valibot';
import { didYouMean, readJson } from '../../bridge/from-runtime.js';
import { catalogue, definition, type Lesson, type LessonFiles } from './lesson-format.js';
import { regionsOf } from './regions.js';

const pathOf = ({ path }: v.BaseIssue<unknown>) =>
  (path ?? [])
    .map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '');

function explain({ type, expected, received, message }: v.BaseIssue<unknown>): string {
  if (type === 'strict_object' && expected === 'never') return 'There is no such key.';
  return received === 'undefined' ? 'It is missing.' : message;
}

function fail(file: string, place: string, reason: string): never {
  throw new Error(`demo-game/lessons/${file}${place && `, at ${place}`}: ${reason}`);
}

/** Checks one lesson. What it throws names the file, and the place in it. */
export function readLesson({ folder, revision, json, source }: LessonFiles): Lesson {
  const file = `${folder}/lesson.json`;
  const id =
    /^\d+-([a-z][a-z\d-]*)$/.exec(folder)?.[1] ??
    fail(folder, '', 'A lesson\'s folder needs a number and a name in lower case, such as "9-gravity".');
  let data: unknown;
  try {
    data = readJson(json);
  } catch (error) {
    fail(file, '', (error as Error).message);
  }
  const result = v.safeParse(definition, data);
  if (!result.success) fail(file, pathOf(result.issues[0]), explain(result.issues[0]));

  const regions = [...regionsOf(source).keys()];
  for (const [i, step] of result.output.steps.entries()) {
    for (const [j, name] of step.source.entries()) {
      if (!regions.includes(name))
        fail(file, `steps[${i}].source[${j}]`, `world.ts has no "// #region ${name}".${didYouMean(name, regions)}`);
    }
  }
  return { ...result.output, id, revision, source };
}

/** Checks a whole catalogue, and gives its lessons in its order. */
export function readLessons(data: unknown): Lesson[] {
  const ids = new Set<string>();
  return v.parse(catalogue, data).map((files) => {
    const lesson = readLesson(files);
    if (ids.has(lesson.id)) fail(files.folder, '', `Another lesson is called "${lesson.id}".`);
    ids.add(lesson.id);
    return lesson;
  });
}

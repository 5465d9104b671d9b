import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { decodeText } from '../ecs/basics/read-json.js';
import type { LessonFiles } from '../inspector/lessons/lesson-format.js';
import { readLessons } from '../inspector/lessons/read-lesson.js';

/** A file in a legacy code page is refused, since its accents would silently be lost. */
function readText(path: string): string {
  const bytes = readFileSync(path);
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`);
  }
}

/** The text of every lesson in `root`, in the order of the numbers that their folders begin with. */
export function gatherLessons(root: string): LessonFiles[] {
  return readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((folder) => {
      const [json, source] = ['lesson.json', 'world.ts'].map((file) => readText(join(root, folder, file)));
      return {
        folder,
        revision: createHash('sha256').update(json).update(source).digest('hex').slice(0, 12),
        json,
        source,
      };
    });
}

/** Writes `lessons.json` from the same files that the build compiles. A faulty lesson fails the build. */
export function lessonCatalogue(root: string): Plugin {
  return {
    name: 'lesson-catalogue',
    buildStart() {
      const lessons = gatherLessons(root);
      readLessons(lessons);
      this.emitFile({ type: 'asset', fileName: 'lessons.json', source: JSON.stringify(lessons) });
    },
  };
}

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../scripts/run.js';

const pages = readdirSync(join(ROOT, 'docs')).filter((file) => file.endsWith('.md'));
const textOf = (file) => readFileSync(file, 'utf8').replace(/^```.*?^```/gms, '');
const anchorsOf = (file) =>
  Array.from(textOf(file).matchAll(/^#+ (.+)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(['README.md', 'CONTRIBUTING.md', 'examples/README.md', ...pages.map((page) => `docs/${page}`)])(
  'every link in %s leads somewhere',
  (page) => {
    const file = join(ROOT, page);
    const isBroken = ([, path, anchor]) => {
      const target = path ? join(dirname(file), path) : file;
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    };
    expect(
      [...textOf(file).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(isBroken).map(([link]) => link),
    ).toEqual([]);
  },
);

test('the README lists every page', () => {
  expect(pages.filter((page) => !textOf(join(ROOT, 'README.md')).includes(`(docs/${page})`))).toEqual([]);
});

import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../scripts/compile.fixture.js';
import { ROOT } from '../scripts/run.js';

/** A page's `ts` blocks as one program, in which each line `expression; // => value` has become an assertion. */
function programOf(page) {
  const blocks = [...readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/^```ts\n(.*?)^```/gms)].map(
    ([, code]) => code,
  );
  return blocks.join('\n').replace(/^(.+);\s*\/\/ => (.+)$/gm, 'same($1, $2);');
}

const pages = readdirSync(join(ROOT, 'docs')).filter((file) => file.endsWith('.md') && programOf(file) !== '');

test.each(pages)('the samples of %s compile, and give the values they show', (page) => {
  const program = programOf(page);
  const file = join(ROOT, '.samples', page.replace('.md', '.ts'));
  const prelude = `import { deepStrictEqual } from 'node:assert';
    let checks = 0;
    const same = (a: unknown, b: unknown): void => { checks++; deepStrictEqual(a, b); };`;
  mkdirSync(join(ROOT, '.samples'), { recursive: true });
  writeFileSync(file, `${prelude}\n${program}\nconsole.log(String(checks));`);
  expect(compile(file, '--rootDir', '.samples', '--outDir', '.samples/out')).toBe('');
  const checks = execFileSync(process.execPath, [join(ROOT, '.samples', 'out', page.replace('.md', '.js'))], {
    encoding: 'utf8',
  });
  expect(Number(checks)).toBe(program.match(/^same\(/gm).length);
});

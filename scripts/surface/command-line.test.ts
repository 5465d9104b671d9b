import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { commandLineSurface } from './command-line.js';
import { toList } from './shapes.js';

function programWith(sections) {
  const folder = mkdtempSync(join(tmpdir(), 'tickscope-surface-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const program = join(folder, 'main.mjs');
  writeFileSync(
    program,
    `import { cac } from '${import.meta.resolve('cac')}';
    const cli = cac('game');
    cli.command('[serve]', 'Serve').option('--port <port>', 'Not --a-flag');
    cli.command('get <id> [path]', 'Get').option('--raw', 'Raw');
    cli.help((usual) => [...usual, ...${JSON.stringify(sections)}]).parse();`,
  );
  return program;
}

test('commands, their arguments and flags, and exit codes are listed', async () => {
  const program = programWith([{ title: 'Exit codes', body: '  0  Done\n  3  No hub' }]);
  expect(
    toList(new Map(await commandLineSurface(program)))
      .trimEnd()
      .split('\n'),
  ).toEqual([
    'cli get --help',
    'cli get --raw',
    'cli get -h',
    'cli get(0)',
    'cli get(1)',
    'cli serve',
    'cli serve --help',
    'cli serve --port(0)',
    'cli serve -h',
    'exit code 0 is "Done"',
    'exit code 3 is "No hub"',
  ]);
});

test('a help text without exit codes is refused', async () => {
  await expect(commandLineSurface(programWith([]))).rejects.toThrow('The help has no section "Exit codes"');
});

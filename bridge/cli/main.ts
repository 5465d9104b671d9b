#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, cac } from 'cac';
import type { Game } from '../client/index.js';
import { describeValue, didYouMean } from '../from-runtime.js';
import { PACKAGE_ROOT } from '../hub/dashboard-files.js';
import { DEFAULT_PORT } from '../protocol/constants.js';
import { toErrorInfo } from '../protocol/messages.js';
import { type Answer, printAnswer } from './answer.js';
import { badArgument, type Flags, protectValues, unprotect, unprotectArgument } from './arguments.js';
import { pause, resume, seek, step, worlds } from './control.js';
import { withGame, withWorlds } from './find-world.js';
import { found } from './found.js';
import { record } from './recording.js';
import { demo, open, serve } from './serve.js';
import { always, systems, toggle } from './systems.js';
import { ignoreClosedPipes, printToStderr } from './terminal.js';
import { get, query, set } from './values.js';

/** By exit code: what it means, and the errors that give it. Any other error gives 1. */
const EXITS: [code: number, meaning: string, errors: string[]][] = [
  [0, 'Done', []],
  [1, 'The game refused, failed or did not answer', []],
  [2, 'A fault in the arguments or the query', ['bad-argument', 'bad-query']],
  [3, 'No hub, or it refused the connection', ['no-hub', 'bad-token', 'bad-version']],
  [4, 'No such world, or several to choose from', ['unknown-world', 'ambiguous-world']],
  [5, 'The port is busy, or cannot be listened on', ['port-busy', 'cannot-listen']],
  [6, 'A file cannot be read or written', ['bad-file']],
];

const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
const cli = cac('tickscope').option('--json', 'Print one line of JSON, for scripts');

function define(usage: string, about: string, run: (flags: Flags, ...args: string[]) => Promise<Answer>): Command {
  return cli.command(usage, about).action(async (...given: unknown[]) => {
    const args = given.map(unprotectArgument);
    const flags = args.pop() as Flags;
    const answer = await run(flags, ...(args as string[]));
    printAnswer(answer, flags.json);
    if (answer.failed) process.exitCode = 1;
  });
}

const listening = (command: Command) =>
  command
    .option('--port <port>', `Port to listen on, or 0 for any free one (default ${DEFAULT_PORT})`)
    .option('--host <address>', 'Listen on this address, such as 0.0.0.0, and so let other machines in');

const connecting = (command: Command) =>
  command.option('--url <address>', 'The address that a hub printed (default: every hub of yours)');

const onGame = (usage: string, about: string, run: (game: Game, flags: Flags, ...args: string[]) => Promise<Answer>) =>
  connecting(define(usage, about, (flags, ...args) => withGame(flags, (game) => run(game, flags, ...args))))
    .option('--world <name>', "A world's name or id, needed where there are several")
    .option('--wait <seconds>', 'How long to wait for the world to join (default 0)');

const reading = (command: Command) =>
  command
    .option('--file <recording>', 'Read a .tickscope file, and not a running game')
    .option('--frame <frame>', 'Read a recorded frame, and not the latest');

function refuseCommand(command: string): never {
  const names = ['serve', ...cli.commands.map(({ name }) => name).filter(Boolean)];
  throw badArgument(`Unknown command ${describeValue(command)}.${didYouMean(command, names)} See "tickscope --help".`);
}

listening(define('[serve]', 'Start the hub and print the address of the dashboard', serve));
listening(define('demo', 'The same, with the demo games in the dashboard and Swarm in Node', demo));
listening(define('open <file>', 'The same, with a recording in the dashboard', open));
connecting(define('worlds', 'List the connected worlds', (flags) => withWorlds(flags, (list) => worlds(list()))));
reading(onGame('query [query]', 'List the entities that match a query', query))
  .option('--limit <rows>', 'How many to show (default 100)')
  .option('--offset <rows>', 'How many to skip')
  .option('--sort <field>', 'Order by a field, such as Health.hp')
  .option('--descending', 'Highest first')
  .example('  $ tickscope query "Position, !Frozen, Health.hp < 10"');
reading(onGame('get <id> [path]', 'Show an entity or one of its values; with a path alone, a resource', get)).example(
  '  $ tickscope get 12 Health.hp\n  $ tickscope get Score.points',
);
onGame('set <id> <path> [value]', 'Set a value of an entity; with no id, of a resource', set).example(
  '  $ tickscope set 12 Velocity.x -2.5\n  $ tickscope set Score.points 0',
);
onGame('systems', 'List the systems in run order', systems);
onGame('toggle <system> [on|off]', 'Switch a system, by name, id or file:line', toggle);
onGame('always <system> <on|off|guess>', 'Say whether a system that was found runs while paused', always);
onGame('found', "Show what was found in an unchanged game's source, and what was not", found);
onGame('pause', 'Pause the game', pause);
onGame('resume', 'Let the game run', resume);
onGame('step [frames]', 'Pause, and run one frame or more', step).option('--system', 'Run just the next system');
onGame('seek <frame>', 'Pause, and rewind to a recorded frame; "now" returns to the present', seek);
onGame('record <output>', "Save the game's history as a .tickscope file", record)
  .option('--from <frame>', 'The first frame (default: the oldest that is kept)')
  .option('--to <frame>', 'The last frame (default: the newest)');

cli
  .version(version)
  .help((sections) => [
    ...sections.map((section) =>
      section.title?.startsWith('For more info')
        ? { body: 'For the options of a command, add --help to it.' }
        : section,
    ),
    { title: 'Exit codes', body: EXITS.map(([code, meaning]) => `  ${code}  ${meaning}`).join('\n') },
  ]);

ignoreClosedPipes();
try {
  cli.parse([...process.argv.slice(0, 2), ...protectValues(process.argv.slice(2))], { run: false });
  // A mistyped command is the fault to name, and not the arguments that were meant for it.
  if (cli.matchedCommand?.isDefaultCommand && cli.args.length > 0 && cli.args[0] !== 'serve')
    refuseCommand(unprotect(cli.args[0]));
  await cli.runMatchedCommand();
} catch (thrown) {
  const isUsage = (thrown as Error).name === 'CACError';
  const error = toErrorInfo(isUsage ? badArgument(`${unprotect((thrown as Error).message)}. See --help.`) : thrown);
  printToStderr([cli.options.json ? JSON.stringify({ error }) : error.message]);
  process.exitCode = EXITS.find(([, , errors]) => errors.includes(error.code))?.[0] ?? 1;
}

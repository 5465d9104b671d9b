import { setTimeout as delay } from 'node:timers/promises';
import { connectToOwnHub } from '../client/client.js';
import { type Client, connect, type Game } from '../client/index.js';
import { describeValue, didYouMean, TickscopeError } from '../from-runtime.js';
import { publishedHubs } from '../hub/hub-files.js';
import { badArgument, type Flags, wholeNumber } from './arguments.js';
import { loadRecording } from './recording.js';

/** A world, and the address of its hub without the token. */
export interface Found {
  readonly game: Game;
  readonly hub: string;
}

/** How many digits of a run's id are shown. `--world` needs at least as many. */
export const ID_DIGITS = 6;

const ANSWER_SECONDS = 10;
const POLL_MS = 50;

const withoutToken = (url: string) => url.split(/[?#]/)[0];

/** The published address of this user's own hub, if `address` leads to one. It may leave out the token. */
function ownHubAt(address: string): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url === undefined || !/^(localhost|127\.0\.0\.1|\[::1\])$/.test(url.hostname)) return undefined;
  const token = url.searchParams.get('token');
  return publishedHubs().find((hub) => {
    const own = new URL(hub);
    return own.port === url.port && (token === null || token === own.searchParams.get('token'));
  });
}

async function connectAll(given: string | undefined): Promise<Map<Client, string>> {
  const own = given === undefined ? publishedHubs() : [ownHubAt(given) ?? []].flat();
  const urls = given === undefined || own.length > 0 ? own : [given];
  const outcomes = await Promise.allSettled(
    urls.map((url) => (own.includes(url) ? connectToOwnHub(url) : connect(url))),
  );
  const hubs = new Map<Client, string>();
  for (const [i, outcome] of outcomes.entries()) {
    if (outcome.status === 'fulfilled') hubs.set(outcome.value, withoutToken(urls[i]));
    // A file can outlive its hub, so only a hub that was asked for, or that is surely there, is worth a fault.
    else if (given !== undefined || (urls.length === 1 && outcome.reason.code === 'bad-version')) throw outcome.reason;
  }
  if (hubs.size > 0) return hubs;
  throw new TickscopeError(
    'no-hub',
    'No hub is running. Start one with "npx tickscope" or with the Vite plugin, or name one with --url.',
  );
}

/** Runs `work` with a function that lists the worlds at `--url`, or else on all of this user's hubs. */
export async function withWorlds<T>({ url }: Flags, work: (list: () => Found[]) => Promise<T>): Promise<T> {
  const hubs = await connectAll(url);
  try {
    return await work(() => [...hubs].flatMap(([client, hub]) => client.worlds().map((game) => ({ game, hub }))));
  } finally {
    for (const client of hubs.keys()) client.close();
  }
}

/** The game's status, or undefined if it gives none in time, as when it is stopped in a JavaScript debugger. */
export const statusInTime = (game: Game) =>
  Promise.race([game.status(), delay(ANSWER_SECONDS * 1000, undefined, { ref: false })]);

function matching(worlds: Found[], wanted: string | undefined): Found[] {
  if (wanted === undefined) return worlds;
  const named = worlds.filter(({ game }) => game.info.name === wanted);
  if (named.length > 0 || wanted.length < ID_DIGITS) return named;
  return worlds.filter(({ game }) => game.info.id.startsWith(wanted));
}

const listed = (worlds: Found[]) =>
  worlds.map(({ game: { info } }) => `${describeValue(info.name)} (${info.id.slice(0, ID_DIGITS)})`).join(', ');

async function choose(list: () => Found[], { world, wait }: Flags): Promise<Game> {
  const deadline = performance.now() + (wholeNumber(wait, '--wait') ?? 0) * 1000;
  while (matching(list(), world).length === 0 && performance.now() < deadline) await delay(POLL_MS);
  const [all, found] = [list(), matching(list(), world)];
  if (found.length === 1) return found[0].game;
  if (found.length > 1) {
    const message = `There are ${found.length} worlds to choose from: ${listed(found)}. Give --world a name or an id.`;
    throw new TickscopeError('ambiguous-world', message);
  }
  const names = all.map(({ game }) => game.info.name);
  const unknown = world === undefined ? '' : `Unknown world ${describeValue(world)}.${didYouMean(world, names)} `;
  const there =
    all.length > 0 ? `Connected: ${listed(all)}.` : 'No game is connected. A game joins with inspect(world).';
  throw new TickscopeError('unknown-world', unknown + there);
}

async function withRecording<T>(file: string, work: (game: Game) => Promise<T>): Promise<T> {
  const recording = await loadRecording(file);
  const { port1, port2 } = new MessageChannel();
  const scope = recording.serve({ url: false, port: port1 });
  const client = await connect(port2);
  try {
    return await work(await client.world());
  } finally {
    client.close();
    scope.close();
    port1.close();
  }
}

/** Runs `work` on the one world that the flags name: a recording, or a live one. It never guesses among several. */
export async function withGame<T>(flags: Flags, work: (game: Game) => Promise<T>): Promise<T> {
  if (flags.file !== undefined) {
    if (flags.url === undefined && flags.world === undefined) return withRecording(flags.file, work);
    throw badArgument('--file reads a recording, so it does not go with --url or --world.');
  }
  return withWorlds(flags, async (list) => {
    const game = await choose(list, flags);
    if (await statusInTime(game)) return work(game);
    throw new TickscopeError(
      'no-answer',
      `${describeValue(game.info.name)} did not answer within ${ANSWER_SECONDS} s. Is it stopped in a debugger?`,
    );
  });
}

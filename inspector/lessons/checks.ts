import type { Game } from '../../bridge/client/index.js';
import { parsePath } from '../../bridge/protocol/query/parse.js';
import { quoteName } from '../../bridge/protocol/query/tokenize.js';
import { describePath } from '../../bridge/values/value-path.js';
import { isPlainSearch } from '../state/search.js';
import type { Check } from './lesson-format.js';

/** The part of the dashboard's state that a check can ask about. */
export interface DashboardState {
  readonly query: string;
  readonly entity: string | undefined;
  readonly system: string | undefined;
  readonly monitors: readonly string[];
  /** The panels in front. */
  readonly panels: readonly string[];
  /** The paths whose "Who changed this" card is open. */
  readonly writers: readonly string[];
}

const idsOf = async (game: Game, query: string) =>
  (await game.query(query, { limit: 1000, depth: 0 })).rows.map(({ id }) => id);

async function systemOf(game: Game, name: string) {
  const system = (await game.systems()).find((each) => each.name === name);
  if (system === undefined) throw new Error(`The world has no system called "${name}".`);
  return system;
}

/** Whether something that the learner typed finds the same entities as `query`, however it is worded. */
async function findsTheSame(game: Game, typed: string, query: string): Promise<boolean> {
  const wanted = await idsOf(game, query);
  if (typed.trim() === '' || isPlainSearch(typed, await game.components())) return false;
  // The learner's query may be half-typed, which is not an error in the lesson.
  const found = await idsOf(game, typed).catch(() => undefined);
  return found?.join() === wanted.join();
}

async function isRelated(game: Game, source: string, relation: string, target: string): Promise<boolean> {
  const pairs = (await idsOf(game, target)).map((id) => `(${quoteName(relation)}, #${id})`);
  return pairs.length > 0 && (await idsOf(game, `${source}, ${pairs.join(' || ')}`)).length > 0;
}

async function resourceValue(game: Game, path: string): Promise<unknown> {
  const { values } = await game.resources();
  const value = parsePath(path).reduce((inside, key) => inside?.[String(key)], values);
  if (value === undefined) throw new Error(`The world has no resource with a value at ${path}.`);
  return value;
}

/** Whether a check is met now. It changes nothing, and rejects if the check names something that the world lacks. */
export async function isCheckMet(check: Check, game: Game, dashboard: DashboardState): Promise<boolean> {
  switch (check.kind) {
    case 'matches': {
      const { total } = await game.query(check.query, { limit: 0 });
      return check.count === undefined ? total > 0 : total === check.count;
    }
    case 'related':
      return isRelated(game, check.source, check.relation, check.target);
    case 'resource':
      return (await resourceValue(game, check.path)) === check.equals;
    case 'enabled':
      return (await systemOf(game, check.system)).enabled === check.is;
    case 'next':
      return (await systemOf(game, check.system)).id === (await game.status()).next;
    case 'stopped':
      return (await systemOf(game, check.system)).id === (await game.status()).stop?.systemId;
    case 'playback': {
      const { past, paused } = await game.status();
      return check.is === (past ? 'past' : paused ? 'paused' : 'running');
    }
    case 'frame':
      return (await game.status()).frame >= check.atLeast;
    case 'selectedEntity':
      return (await idsOf(game, check.query)).some((id) => id === dashboard.entity);
    case 'selectedSystem':
      return (await systemOf(game, check.system)).id === dashboard.system;
    case 'queryBar':
      return findsTheSame(game, dashboard.query, check.query);
    case 'monitor':
      return (await Promise.all(dashboard.monitors.map((typed) => findsTheSame(game, typed, check.query)))).includes(
        true,
      );
    case 'panel':
      return dashboard.panels.includes(check.panel);
    case 'writers':
      return dashboard.writers.includes(describePath(parsePath(check.path)));
  }
}

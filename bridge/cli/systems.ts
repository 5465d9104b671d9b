import type { Game, SystemInfo } from '../client/index.js';
import { describeValue } from '../from-runtime.js';
import { siteText, systemLabel, systemsMeantBy } from '../protocol/system-names.js';
import type { Answer } from './answer.js';
import { badArgument, type Flags } from './arguments.js';
import { table } from './terminal.js';

const whilePaused = ({ always, alwaysIsChosen }: SystemInfo) =>
  `${always ? 'runs' : 'skipped'} (${alwaysIsChosen ? 'chosen' : 'a guess'})`;

const COLUMNS: Record<string, (system: SystemInfo) => string | undefined> = {
  ID: ({ id }) => id,
  NAME: ({ name }) => name,
  SITE: ({ site }) => site && siteText(site),
  PHASE: ({ phase }) => phase,
  STATE: ({ enabled, always }) => (enabled ? (always ? 'always' : 'on') : 'off'),
  'WHILE PAUSED': (system) => (system.alwaysIsChosen === undefined ? undefined : whilePaused(system)),
  READS: ({ reads }) => reads.join(', '),
  WRITES: ({ writes }) => writes.join(', '),
};

/** These columns are left out unless some system has a value for them. */
const OPTIONAL = ['SITE', 'WHILE PAUSED'];

export async function systems(game: Game): Promise<Answer> {
  const data = await game.systems();
  const columns = Object.entries(COLUMNS).filter(([title, cellOf]) => !OPTIONAL.includes(title) || data.some(cellOf));
  const rows = data.map((system) => columns.map(([, cellOf]) => cellOf(system) ?? ''));
  return { data, lines: table([columns.map(([title]) => title), ...rows]) };
}

/** The game is the one to refuse a name that is unknown or ambiguous, so this gives the first that fits, if any. */
async function lookUp(game: Game, wanted: string): Promise<{ system: SystemInfo | undefined; label: string }> {
  const all = await game.systems();
  const [system] = systemsMeantBy(wanted, all);
  return { system, label: system ? systemLabel(system, all) : wanted };
}

/** Switches a system on or off. Without `state`, it flips the switch. */
export async function toggle(game: Game, _: Flags, wanted: string, state?: string): Promise<Answer> {
  if (state !== undefined && state !== 'on' && state !== 'off')
    throw badArgument(`A system is switched on or off, not ${describeValue(state)}.`);
  const { system, label } = await lookUp(game, wanted);
  const enabled = state === undefined ? !system?.enabled : state === 'on';
  await game.setSystemEnabled(wanted, enabled);
  const { id = wanted, name = wanted } = system ?? {};
  return { data: { id, name, enabled }, lines: [`${label} is ${enabled ? 'on' : 'off'}.`] };
}

const CHOICES = new Map([
  ['on', true],
  ['off', false],
  ['guess', null],
]);

/** Says whether a system runs while the game is paused, or leaves that to Tickscope's guess. */
export async function always(game: Game, _: Flags, wanted: string, state: string): Promise<Answer> {
  const choice = CHOICES.get(state);
  if (choice === undefined) throw badArgument(`Give on, off or guess after the system, not ${describeValue(state)}.`);
  await game.setSystemAlways(wanted, choice);
  const { system, label } = await lookUp(game, wanted);
  const { id = wanted, name = wanted, always = Boolean(choice) } = system ?? {};
  return {
    data: { id, name, always, alwaysIsChosen: choice !== null },
    lines: [
      `${label} ${always ? 'runs' : 'is skipped'} while paused${choice === null ? ', as Tickscope guesses' : ''}.`,
    ],
  };
}

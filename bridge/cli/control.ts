import type { Game, Status } from '../client/index.js';
import type { Answer } from './answer.js';
import { badArgument, type Flags, wholeNumber } from './arguments.js';
import { type Found, ID_DIGITS, statusInTime } from './find-world.js';
import { table } from './terminal.js';

export async function worlds(found: Found[]): Promise<Answer> {
  const data = await Promise.all(
    found.map(async ({ game, hub }) => {
      // One world that is stuck or leaving must not hide the others.
      const status = await statusInTime(game).catch(() => undefined);
      const { id, name, engine } = game.info;
      const { frame = null, paused = null, entities = null } = status ?? {};
      return { id, name, engine, frame, paused, entities, hub };
    }),
  );
  const rows = data.map(({ id, name, engine, frame, paused, entities, hub }) => {
    const state = paused === null ? 'no answer' : paused ? 'paused' : 'running';
    return [id.slice(0, ID_DIGITS), name, engine, state, String(frame ?? ''), String(entities ?? ''), hub];
  });
  if (rows.length === 0) return { data, lines: [], note: 'No game is connected.' };
  return { data, lines: table([['ID', 'NAME', 'ENGINE', 'STATE', 'FRAME', 'ENTITIES', 'HUB'], ...rows]) };
}

function answerWith(status: Status): Answer {
  const { paused, pausedByGame, frame, midFrame, stop, past } = status;
  const lines = [`${paused ? 'Paused' : 'Running'} ${midFrame ? `within frame ${frame + 1}` : `at frame ${frame}`}.`];
  if (pausedByGame)
    lines.push(
      'The game has paused itself. "resume" ends the debugger\'s pause if there is one, and otherwise the game\'s.',
    );
  if (stop) lines.push(`Stopped by ${stop.kind}${stop.system === null ? '' : ` in ${stop.system}`}: ${stop.label}`);
  if (past) lines.push(past.onlyLooking ?? 'This is the past. Resuming or editing here drops all that came later.');
  if (past?.leftOut?.length) lines.push(`Not rewound: ${past.leftOut.join('; ')}.`);
  return { data: status, lines };
}

export const pause = async (game: Game) => answerWith(await game.pause());

export const resume = async (game: Game) => answerWith(await game.resume());

/** Puts the world at the end of a recorded frame or, with `now`, back in the present. */
export async function seek(game: Game, _: Flags, frame: string): Promise<Answer> {
  return answerWith(await game.seek(frame === 'now' ? frame : { frame: wholeNumber(frame, 'A frame') }));
}

export async function step(game: Game, { system }: Flags, frames?: string): Promise<Answer> {
  if (system && frames !== undefined) throw badArgument('--system runs one system, so it takes no number of frames.');
  const status = await (system ? game.stepSystem() : game.step(wholeNumber(frames, 'A number of frames')));
  return { ...answerWith(status), failed: status.stop?.kind === 'error' };
}

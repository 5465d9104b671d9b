import type { FoundReport } from '../protocol/found-view.js';
import type { SourceNames } from './code/source-names.js';
import type { GameParts } from './worlds/driven-world.js';
import type { FoundWorld } from './worlds/found-world.js';
import { PolledWorld } from './worlds/polled-world.js';
import { MOST_WORLDS } from './worlds/worlds.js';

type Missing = FoundReport['missing'][number];

const LOOPS = { 'animation frames': 'animation frames', timer: 'a timer', calls: 'calls of one function' };

const ADAPTERS = {
  bitecs: 'fromBitecs(bitecs, world, { components })',
  'bitecs/legacy': 'fromBitecs(bitecs, world, { components })',
  koota: 'fromKoota(koota, world, { components })',
  miniplex: 'fromMiniplex(world)',
  tickscope: 'world',
};

export interface Findings {
  readonly names: SourceNames;
  /** The files that could not be transformed, each with the reason. */
  readonly skipped: ReadonlyMap<string, string>;
  readonly hasTooManyWorlds: boolean;
}

function missingIn({ driven, made }: FoundWorld, { tracker }: GameParts, findings: Findings): Missing[] {
  const inspect = `const scope = inspect(${ADAPTERS[made.library]});`;
  const missing: Missing[] = Array.from(findings.skipped, ([file, why]) => ({
    text: `${file} runs as it is written, so its systems and variables are not known. ${why}`,
    site: { file, line: 1 },
  }));
  if (driven instanceof PolledWorld && driven.pace.frames === 0) {
    missing.push({
      text: 'No loop has used this world yet. If the game is running, wrap the function that runs one frame, and each system.',
      code: `${inspect} const update = scope.frame(gameLoop); const move = scope.system('move', moveShips);`,
    });
  } else if (driven instanceof PolledWorld && driven.frames.entries.size === 0) {
    missing.push({
      text: 'The loop calls no function that uses the world, so every write is outside any system. Move the code of each system into a function of its own.',
      code: 'function move(world, dt) { … }',
    });
  }
  for (const { name, site } of tracker.overflowing)
    missing.push({
      text: `The game has more variables "${name}" than are recorded. Keep that value in a component.`,
      site,
    });
  if (findings.hasTooManyWorlds)
    missing.push({ text: `Only ${MOST_WORLDS} worlds are inspected unasked. Inspect another by hand.`, code: inspect });
  return missing;
}

/** What the transform has found of a game, as one of its worlds shows it. */
export function reportOn(world: FoundWorld, game: GameParts, findings: Findings): FoundReport {
  const kind = world.driven?.pace.source?.kind;
  return {
    site: findings.names.siteOf(world.made.world),
    files: findings.names.modules.size,
    loop: kind ? LOOPS[kind] : null,
    functions: game.router.roles.all.flatMap(({ fn, part }) =>
      part === 'system' ? [] : { name: fn.facts.name, site: fn.site, part },
    ),
    variables: game.tracker.variables.describe(),
    missing: missingIn(world, game, findings),
  };
}

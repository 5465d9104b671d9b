import type { FoundReport } from '../protocol/found-view.js';
import type { SourceNames } from './code/source-names.js';
import type { GameParts } from './worlds/driven-world.js';
import type { FoundWorld } from './worlds/found-world.js';
import { PolledWorld } from './worlds/polled-world.js';
import { MOST_WORLDS } from './worlds/worlds.js';

type Missing = FoundReport['missing'][number];

const LOOPS = { 'animation frames': 'animation frames', timer: 'a timer', calls: 'calls of one function' };
const HANDED_OVER = 'the functions that the game has handed over itself';

const BITECS = [
  "import * as bitecs from 'bitecs';",
  "import { fromBitecs } from 'tickscope/bitecs';",
  'const scope = inspect(fromBitecs(bitecs, world, { components }));',
];

/** By library, the lines that inspect a world by hand. */
const BY_HAND = {
  bitecs: BITECS,
  'bitecs/legacy': BITECS,
  koota: [
    "import * as koota from 'koota';",
    "import { fromKoota } from 'tickscope/koota';",
    'const scope = inspect(fromKoota(koota, world, { components }));',
  ],
  miniplex: ["import { fromMiniplex } from 'tickscope/miniplex';", 'const scope = inspect(fromMiniplex(world));'],
  tickscope: ['const scope = inspect(world);'],
};

export interface Findings {
  readonly names: SourceNames;
  /** The files that could not be transformed, each with the reason. */
  readonly skipped: ReadonlyMap<string, string>;
  readonly hasTooManyWorlds: boolean;
}

function missingIn({ driven, made }: FoundWorld, { tracker }: GameParts, findings: Findings): Missing[] {
  const inspect = ["import { inspect } from 'tickscope/agent';", ...BY_HAND[made.library]].join('\n');
  const missing: Missing[] = Array.from(findings.skipped, ([file, why]) => ({
    text: `${file} runs as it is written, so its systems and variables are not known. ${why}`,
    site: { file, line: 1 },
  }));
  if (driven instanceof PolledWorld && driven.pace.frames === 0) {
    missing.push({
      text: 'No loop has used this world yet. If the game is running, wrap the function that runs one frame, and each system.',
      code: `${inspect}\nconst update = scope.frame(gameLoop);\nconst move = scope.system('move', moveShips);`,
    });
  } else if (driven instanceof PolledWorld && driven.frames.entries.size === 0) {
    missing.push({
      text: 'The loop calls no function that uses the world, so every write is outside any system. Move the code of each system into a function of its own.',
      code: 'function move(world, dt) {\n  // The lines of the loop that move things.\n}',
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
    loop: world.driven === undefined ? HANDED_OVER : kind ? LOOPS[kind] : null,
    functions: game.router.roles.all.flatMap(({ fn, part }) =>
      part === 'system' ? [] : { name: fn.facts.name, site: fn.site, part },
    ),
    variables: game.tracker.variables.describe(),
    missing: missingIn(world, game, findings),
  };
}

import { test } from 'vitest';
import { LIBRARIES } from './game.fixture.js';
import { checkReplays } from './replay.fixture.js';

test.each(Object.keys(LIBRARIES))(
  'in %s, a rewind and a replay repeat the future, with pools, a cooldown and a spatial hash',
  checkReplays,
);

import { World as MiniplexWorld } from 'miniplex';
import { World } from 'tickscope';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import { Health } from '../../ecs/game.fixture.js';
import { play } from '../adapters/conformance/play.fixture.js';
import { attach, refusal } from '../agent/attach.fixture.js';

test("a seek reports each exception of a library's listeners, and is still made", async () => {
  const world = new MiniplexWorld();
  const { game, run } = await play(
    (options) => fromMiniplex(world, options),
    (n) => world.add({ n }),
  );
  run(3);
  world.onEntityRemoved.subscribe(({ n }) => {
    throw new Error(`no sprite ${n}`);
  });
  const message = await refusal(game.seek(1));
  expect([message.match(/no sprite \d/g).sort(), world.size]).toEqual([['no sprite 2', 'no sprite 3'], 1]);
});

test("a return to the present reports the exceptions of its monitors, also for the game's writes in the past", async () => {
  const { world, game } = await attach(new World(), { via: 'port' });
  world.tick(1);
  world.tick(1);
  world.spawnMany(2, Health);
  world.tick(1);
  for (const frame of [0, 1]) {
    await game.seek(frame);
    world.spawn(Health);
  }
  let calls = 0;
  world.query(Health).onEnter(() => {
    throw new Error(`call ${++calls}`);
  });
  // One entity of the present enters, since the other has the id of the latest spawn. Then the two spawns are repeated.
  expect(await refusal(game.seek('now'))).toMatch('call 1 | call 2 | call 3');
  expect([world.frame, world.count()]).toEqual([3, 4]);
});

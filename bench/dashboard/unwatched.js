import { inspect } from 'tickscope/agent';
import { median } from '../measure.js';
import { movingWorld } from './moving-world.js';

// Prints the frame time of a world that is attached to a hub, over that of the same world when it is not.

const { world, move } = movingWorld(100_000);
world.system('move', move);

async function frameTime() {
  await new Promise((resolve) => setTimeout(resolve, 20));
  const start = performance.now();
  for (let i = 0; i < 100; i++) {
    world.tick(1 / 60);
    await new Promise(setImmediate);
  }
  return performance.now() - start;
}

const ratios = [];
for (let round = 0; round < 41; round++) {
  const alone = await frameTime();
  const scope = inspect(world, { url: process.argv[2], history: false });
  ratios.push((await frameTime()) / alone);
  scope.close();
}
console.log(median(ratios));

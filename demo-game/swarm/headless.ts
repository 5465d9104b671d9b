import { parseArgs } from 'node:util';
import { runLoop } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { createSwarm } from './swarm.js';

try {
  const { values } = parseArgs({
    options: {
      url: { type: 'string' },
      size: { type: 'string', default: '2000' },
      seed: { type: 'string', default: '1' },
      paused: { type: 'boolean' },
    },
  });
  const world = createSwarm({ size: Number(values.size), seed: Number(values.seed) });
  inspect(world, { name: 'swarm-node', url: values.url, paused: values.paused });
  const loop = runLoop(world);
  // When another program started this one, the two end together.
  process.on('disconnect', loop.stop);
} catch (error) {
  console.error(`${(error as Error).message}\nOptions: --url <hub> --size <particles> --seed <number> --paused`);
  process.exitCode = 2;
}

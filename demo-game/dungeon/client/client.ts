import { World } from 'tickscope';
import { Connection } from './components.js';
import type { Controls } from './controls.js';
import { decode } from './decode.js';
import { interpolation } from './interpolate.js';
import type { Link } from './link.js';
import { addStates } from './states.js';

/** The client's world without its picture. It knows no rules: it sends commands, and shows what comes back. */
export function createClient(controls: Controls, link: Link): World {
  const world = new World({ isolated: true });
  // It decodes in every frame, since after a rewind or an edit the world differs from a snapshot that it has had.
  function decodeSnapshot(): void {
    world.resource(Connection).status = link.status;
    if (link.snapshot) decode(world, link.snapshot);
  }
  world.system('decodeSnapshot', decodeSnapshot, { phase: 'preUpdate' });
  addStates(world, controls, link);
  world.use(interpolation);
  return world;
}

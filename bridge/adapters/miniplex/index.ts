import { describeValue, TickscopeError } from '../../from-runtime.js';
import type { WorldAdapter } from '../interface/adapter.js';
import { warnOfMisplacedOptions } from '../interface/misplaced-options.js';
import { Links } from '../polled/components/links.js';
import type { AdapterOptions } from '../polled/library.js';
import { EntityRegistry } from '../polled/mirror/entity-registry.js';
import { polledAdapter } from '../polled/polled-adapter.js';
import { callAsAdapter } from '../polled/watched-game.js';
import { MiniplexLibrary, type MiniplexWorld } from './miniplex-library.js';

export interface MiniplexOptions extends AdapterOptions {
  /** Keeps a rewind from calling the game's `onEntityAdded` and `onEntityRemoved` listeners. Default false. */
  quiet?: boolean;
}

/** Presents a miniplex 2 world to `inspect`. */
export function fromMiniplex<Entity extends object>(
  world: MiniplexWorld<Entity>,
  options: MiniplexOptions = {},
): WorldAdapter<Entity> {
  if (typeof world === 'object' && world !== null && 'createEntity' in world && !('reindex' in world))
    throw new TickscopeError('unsupported', 'This miniplex is too old. Tickscope works with miniplex 2.');
  if (typeof world?.reindex !== 'function' || !Array.isArray(callAsAdapter(() => world.entities))) {
    throw new TickscopeError('bad-argument', `fromMiniplex() takes a miniplex 2 World, not ${describeValue(world)}.`);
  }
  warnOfMisplacedOptions('fromMiniplex', options);
  const entities = new EntityRegistry<Entity>();
  const library = new MiniplexLibrary(world, entities, options.quiet === true, new Links(options.links));
  return polledAdapter(world, library, entities, options);
}

import { describeValue, TickscopeError } from '../../from-runtime.js';
import type { WorldAdapter } from '../interface/adapter.js';
import { warnOfMisplacedOptions } from '../interface/misplaced-options.js';
import { Links } from '../polled/components/links.js';
import type { AdapterOptions } from '../polled/library.js';
import { EntityRegistry } from '../polled/mirror/entity-registry.js';
import { polledAdapter } from '../polled/polled-adapter.js';
import { apiOf } from './bitecs-api.js';
import { BitecsLibrary } from './bitecs-library.js';

export interface BitecsOptions extends AdapterOptions {
  /** Components and relations by name. It may be a whole module with other exports in it. Default: `world.components`. */
  components?: object;
  /** Keeps a rewind from calling the game's `onAdd` and `onRemove` observers. Default false. */
  quiet?: boolean;
}

/** Presents a bitecs 0.4 or 0.3 world to `inspect`. `bitecs` is the game's own `import * as bitecs from 'bitecs'`. */
export function fromBitecs(bitecs: object, world: object, options: BitecsOptions = {}): WorldAdapter<number> {
  if (typeof world !== 'object' || world === null) {
    throw new TickscopeError(
      'bad-argument',
      `fromBitecs(bitecs, world, options) takes a bitecs world second, not ${describeValue(world)}.`,
    );
  }
  warnOfMisplacedOptions('fromBitecs', options);
  const entities = new EntityRegistry<number>();
  const components = options.components ?? (world as { components?: object }).components;
  const links = new Links(options.links);
  const library = new BitecsLibrary(apiOf(bitecs, world), world, entities, components, links, options.quiet);
  links.check(() => library.types());
  return polledAdapter(world, library, entities, options);
}

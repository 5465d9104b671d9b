import { describeValue, TickscopeError } from '../../from-runtime.js';
import type { WorldAdapter } from '../interface/adapter.js';
import { warnOfMisplacedOptions } from '../interface/misplaced-options.js';
import { Links } from '../polled/components/links.js';
import type { AdapterOptions } from '../polled/library.js';
import { EntityRegistry } from '../polled/mirror/entity-registry.js';
import { polledAdapter } from '../polled/polled-adapter.js';
import type { Entity, Koota, World } from './koota-api.js';
import { KootaLibrary } from './koota-library.js';

export interface KootaOptions extends AdapterOptions {
  /** Traits and relations by name. It may be a whole module with other exports in it. */
  components?: object;
  /** Keeps a rewind from calling the game's `onQueryAdd` and `onQueryRemove` listeners. Default false. */
  quiet?: boolean;
}

/** Presents a koota 0.6 world to `inspect`. `koota` is the game's own `import * as koota from 'koota'`: a second copy would break it. */
export function fromKoota<Handle extends number>(
  koota: object,
  world: { readonly entities: readonly Handle[] },
  options: KootaOptions = {},
): WorldAdapter<Handle> {
  const refuse = (what: string, found: unknown) =>
    new TickscopeError('bad-argument', `fromKoota(koota, world, options) takes ${what}, not ${describeValue(found)}.`);
  if (
    typeof koota === 'object' &&
    koota !== null &&
    'createWorld' in koota &&
    'trait' in koota &&
    !('getStore' in koota)
  )
    throw new TickscopeError('unsupported', 'This koota is too old. Tickscope works with koota 0.6.');
  if (typeof (koota as Koota)?.getStore !== 'function') throw refuse("import * as koota from 'koota' first", koota);
  if (typeof (world as unknown as World)?.spawn !== 'function' || !((world as unknown as World).traits instanceof Set))
    throw refuse('a koota world second', world);
  warnOfMisplacedOptions('fromKoota', options);
  const entities = new EntityRegistry<Entity>();
  const links = new Links(options.links);
  const library = new KootaLibrary(koota as Koota, world as unknown as World, entities, options, links);
  links.check(() => library.types());
  return polledAdapter(world, library, entities, options) as unknown as WorldAdapter<Handle>;
}

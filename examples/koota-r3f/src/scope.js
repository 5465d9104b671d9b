import * as koota from 'koota';
import { inspect } from 'tickscope/agent';
import { fromKoota } from 'tickscope/koota';
import * as components from './traits.js';
import { stats, world } from './world.js';

export const scope = inspect(fromKoota(koota, world, { components, resources: { stats } }), { name: 'drones' });

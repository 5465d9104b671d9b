import { inspect } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { world } from './world.js';

export const scope = inspect(fromMiniplex(world), { name: 'shoal' });

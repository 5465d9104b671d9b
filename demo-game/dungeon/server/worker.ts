import { runLoop } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { createHost } from './host.js';

// The page gives its options as the worker's name, which is there from the first line on.
const options = new URLSearchParams(self.name);
const host = createHost(Number(options.get('seed')));
host.join((text) => postMessage(text));
addEventListener('message', ({ data }) => host.receive(data));

inspect(host.world, { name: 'dungeon-server', url: false, port: self, paused: options.has('paused'), ...host.picture });
runLoop(host.world);

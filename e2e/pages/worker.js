import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { echo } from '../../bridge/transport/contract.fixture.ts';
import { portTransport } from '../../bridge/transport/post-message.ts';

if (self.name === 'game') inspect(new World(), { name: 'in a worker', url: false, port: self });
else echo(portTransport(self)).then((heard) => postMessage({ heard }));
postMessage('ready');

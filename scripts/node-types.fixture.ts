import { parentPort, Worker } from 'node:worker_threads';
import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';

if (parentPort) inspect(new World(), { port: parentPort });
connect(new Worker('./game.js'));
// @ts-expect-error: this is not a worker.
connect({ postMessage() {} });

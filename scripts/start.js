import './build.js';
import { lazyExample } from './lazy-example.js';

const { offerWithDemos } = await import('../dist/bridge/cli/serve.js');
offerWithDemos(lazyExample('bitecs-phaser'));
process.argv.splice(2, 0, 'demo');
await import('../dist/bridge/cli/main.js');

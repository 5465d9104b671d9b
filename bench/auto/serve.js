// Starts an example's dev server with an empty cache, and sends its address.
import { serveExample } from '../../e2e/libraries/example-server.js';

const [folder, auto, cacheDir] = process.argv.slice(2);
process.send((await serveExample(folder, { auto: auto === 'true', cacheDir })).url);

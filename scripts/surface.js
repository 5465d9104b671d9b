// Prints the public surface of a built checkout: `node scripts/surface.js [folder]`. The default is this one.
import { resolve } from 'node:path';
import { ROOT } from './run.js';
import { publicSurface } from './surface/package.js';

process.stdout.write(await publicSurface(resolve(process.argv[2] ?? ROOT)));

import { join } from 'node:path';
import { PACKAGE_ROOT } from '../dashboard-files.js';

/** Where a module of this folder lies once built, with the forward slashes that Vite wants on every system. */
export const builtFile = (file: string) => join(PACKAGE_ROOT, 'dist/bridge/hub/vite', file).replaceAll('\\', '/');

import { join } from 'node:path';
import { PACKAGE_ROOT } from '../hub/dashboard-files.js';

/** Where a module of this folder lies once built, with the forward slashes that Vite wants on every system. */
export const builtFile = (file: string) => join(PACKAGE_ROOT, 'dist/bridge/vite', file).replaceAll('\\', '/');

// Lint, types and unit tests. It builds first, since some unit tests read the built package.
import './build.js';
import { runBin } from './run.js';

runBin('@biomejs/biome', 'biome', ['ci', '--error-on-warnings', '.']);
runBin('typescript', 'tsc', []);
runBin('vitest', 'vitest', ['run', ...process.argv.slice(2)]);

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runBin } from './run.js';

const folder = join(ROOT, 'examples');
const examples = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

const [name, ...viteArgs] = process.argv.slice(2);
if (!examples.includes(name)) {
  const fault = name === undefined ? 'Name an example.' : `There is no example called ${JSON.stringify(name)}.`;
  console.error(`${fault} There are: ${examples.join(', ')}.`);
  process.exit(2);
}
await import('./build.js');
runBin('vite', 'vite', [join(folder, name), ...viteArgs]);

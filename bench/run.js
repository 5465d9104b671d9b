import '../scripts/build.js';
import { cpus } from 'node:os';

const SUITES = ['runtime', 'history', 'recording', 'dashboard', 'adapters', 'examples', 'auto', 'growth'];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SUITES.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite called ${JSON.stringify(unknown)}. There are: ${SUITES.join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model.trim()}`);
for (const suite of asked.length > 0 ? asked : SUITES) await import(`./${suite}/suite.js`);

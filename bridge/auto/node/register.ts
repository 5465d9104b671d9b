// `node --import tickscope/register game.js`
import { register } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { start } from '../game.js';
import { checkAutoOptions } from '../options.js';
import { manifestIn, packageFolder, withProjectName } from '../transform/project.js';
import { transformCommonJs } from './commonjs.js';
import { ownImportedTimers } from './node-timers.js';

const entry = dirname(resolve(process.argv[1] ?? 'game.js'));
const root = relative('.', entry).startsWith('..') && isMainThread ? (packageFolder(entry) ?? entry) : process.cwd();
const folder = packageFolder(root) ?? root;
const given = checkAutoOptions(manifestIn(folder).tickscope ?? {}, `"tickscope" in ${join(folder, 'package.json')}`);
const options = withProjectName(given, root);

ownImportedTimers(start(options, !isMainThread).loop.timers);
transformCommonJs(root, options);
register('./hooks.js', import.meta.url, { data: { root, options } });

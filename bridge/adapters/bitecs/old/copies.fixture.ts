import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { exposeOldBitecs } from '../../../auto/transform/old-bitecs.js';

/** The package under which each version is installed. */
export const OLD_PACKAGES = { '0.3.34': 'bitecs0334', '0.3.38': 'bitecs0338', '0.3.40': 'bitecs3' };

export const OLD_VERSIONS = Object.keys(OLD_PACKAGES);

/** The path of a version's `index.cjs`. */
export const fileOf = (version) => createRequire(import.meta.url).resolve(OLD_PACKAGES[version]);

/** A new copy of bitecs 0.3, with ids of its own. By default it is transformed. */
export function loadOldBitecs(version = '0.3.40', transform = exposeOldBitecs) {
  const module = { exports: {} };
  new Function('module', 'exports', transform(readFileSync(fileOf(version), 'utf8')))(module, module.exports);
  return { ...module.exports };
}

/** Takes and frees ids. The library uses them again once more than 1,000 are free. */
export function freeIds({ addEntity, removeEntity }, world, count) {
  for (const eid of Array.from({ length: count }, () => addEntity(world))) removeEntity(world, eid);
}

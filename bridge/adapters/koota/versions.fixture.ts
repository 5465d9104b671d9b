import { onTestFinished } from 'vitest';

/** Each copy of koota puts its entity methods on `Number.prototype` when it is loaded, over those of the copy before. */
async function load(version, core, hooks) {
  const koota = await core();
  const methods = { ...Number.prototype };
  return {
    version,
    koota,
    hooks,
    /** Makes a world that lasts for one test, and installs the entity methods of this copy of koota. */
    createWorld: (...singletons) => {
      Object.assign(Number.prototype, methods);
      const world = koota.createWorld(...singletons);
      onTestFinished(() => void (world.isInitialized && world.destroy()));
      return world;
    },
  };
}

export const KOOTAS = [
  await load(
    '0.6.4',
    () => import('koota064'),
    () => import('koota064/react'),
  ),
  await load(
    '0.6.5',
    () => import('koota065'),
    () => import('koota065/react'),
  ),
  await load(
    '0.6.6',
    () => import('koota'),
    () => import('koota/react'),
  ),
];

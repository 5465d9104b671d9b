import { fromNative, isNativeWorld, type World } from '../../../adapters/native/native-adapter.js';
import { Calls } from './calls.js';
import type { Findings, WorldKind } from './findings.js';
import { type Exports, isObjectOrFunction, ownValue, wrapClass, wrapMethods } from './wrappers.js';

const KIND: WorldKind = {
  library: 'tickscope',
  isWorld: isNativeWorld,
  makeAdapter: (world) => ({ ...fromNative(world as World), world }),
};

const hasAll = (value: unknown, keys: readonly string[]) =>
  isObjectOrFunction(value) && keys.every((key) => Object.hasOwn(value, key));

/** A query, or a component, pair or resource. They are known by shape, since the game may have another copy of the classes. */
const isRuntimeValue = (value: object) =>
  hasAll(value, ['selection', 'accesses', 'needs']) ||
  hasAll(ownValue(value, 'type'), ['definition', 'isRelation', 'fields']);

/** Wraps the class `World` of Tickscope's own runtime, whose scheduler learns what its systems use by itself. */
export function watchNative(real: Exports, findings: Findings): Exports {
  const { writes } = new Calls(findings, { kind: KIND, componentOf: () => undefined });
  wrapMethods((real.World as typeof Object).prototype, {
    tick: (run) =>
      function (dt) {
        writes.noteWorld(this);
        return run.call(this, dt);
      },
    system: (run) =>
      function (...args) {
        const system = run.apply(this, args) as object;
        findings.owned.add(system);
        return system;
      },
  });
  findings.recognisers.push(isRuntimeValue);
  return { World: wrapClass(real.World, (world) => findings.worldMade(world, KIND)) };
}

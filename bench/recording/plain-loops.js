// For each library's kind of storage: the plain loop that compares every one of six numbers an entity with a copy.
import { objectEntities } from './worlds.js';

function columnsLoop(make) {
  const [live, copy] = [0, 1].map(() => Array.from({ length: 6 }, make));
  return () => {
    let differing = 0;
    for (let column = 0; column < 6; column++) {
      const [a, b] = [live[column], copy[column]];
      for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) differing++;
    }
    return differing;
  };
}

const numbers = (size) => Array.from({ length: size }, (_, i) => i + 0.5);

function objectsLoop(size) {
  const entities = objectEntities(size);
  const copy = Float64Array.from(entities.flatMap((entity) => Object.values(entity).flatMap(Object.values)));
  return () => {
    let [differing, i] = [0, 0];
    for (const entity of entities) {
      for (const name in entity) {
        const component = entity[name];
        for (const field in component) if (component[field] !== copy[i++]) differing++;
      }
    }
    return differing;
  };
}

export const PLAIN_LOOPS = {
  bitecs: (size) => columnsLoop(() => new Int32Array(Float32Array.from(numbers(size)).buffer)),
  koota: (size) => columnsLoop(() => numbers(size)),
  miniplex: objectsLoop,
};

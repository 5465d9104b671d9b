/** A seeded generator whose state is plain data, so that it can be rewound as a resource. */
export function diceFrom(seed) {
  const dice = { state: seed * 7919 + 1, frame: 0, serial: 0 };
  const roll = (sides) => {
    dice.state = (dice.state * 48_271) % 2_147_483_647;
    return dice.state % sides;
  };
  return { dice, roll, pick: (list) => list[roll(Math.max(1, list.length))] };
}

/**
 * A fake renderer's scene. It records a fault for each object that is added twice, or removed while it is not there.
 */
export class Scene {
  objects = new Set();
  faults = [];

  add(object) {
    if (this.objects.has(object)) this.faults.push(`${object?.name} was added twice`);
    this.objects.add(object);
  }

  remove(object) {
    if (!this.objects.delete(object)) this.faults.push(`${object?.name} was not there to remove`);
  }

  /** The faults so far, and any difference from holding exactly these objects. */
  faultsGiven(wanted) {
    return [
      ...this.faults,
      ...wanted.filter((object) => !this.objects.has(object)).map(({ name }) => `${name} is missing`),
      ...[...this.objects].filter((object) => !wanted.includes(object)).map((object) => `${object?.name} is left over`),
    ];
  }
}

/** A fault for each query whose entities are not those that it should have, in any order. */
export const faultsOfQueries = (queries) =>
  Object.entries(queries)
    .filter(([, [found, wanted]]) => found.length !== wanted.length || wanted.some((each) => !found.includes(each)))
    .map(([name]) => `the query ${name} has the wrong entities`);

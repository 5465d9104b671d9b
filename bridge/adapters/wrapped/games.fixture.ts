import * as bitecs from 'bitecs';
import * as bitecs3 from 'bitecs3';
import * as koota from 'koota';
import { World as MiniplexWorld } from 'miniplex';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { onTestFinished } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';

// In each library, a world with one entity whose component Count has the numbers a, b, c and inline.

const FIELDS = ['a', 'b', 'c', 'inline'];
const each = (value) => Object.fromEntries(FIELDS.map((field) => [field, value(field)]));

function inStore(adapter, Count, eid) {
  return { adapter, read: () => each((field) => Count[field][eid]), add: (field, by) => (Count[field][eid] += by) };
}

export const LIBRARIES = {
  'bitecs 0.4': () => {
    const world = bitecs.createWorld();
    const Count = each(() => new Float64Array(10));
    const eid = bitecs.addEntity(world);
    bitecs.addComponent(world, eid, Count);
    return inStore(() => fromBitecs(bitecs, world, { components: { Count } }), Count, eid);
  },
  'bitecs 0.3': () => {
    const world = bitecs3.createWorld();
    const Count = bitecs3.defineComponent(each(() => bitecs3.Types.f64));
    const eid = bitecs3.addEntity(world);
    bitecs3.addComponent(world, Count, eid);
    return inStore(() => fromBitecs(bitecs3, world, { components: { Count } }), Count, eid);
  },
  koota: () => {
    const world = koota.createWorld();
    onTestFinished(() => world.destroy());
    const Count = koota.trait(each(() => 0));
    const entity = world.spawn(Count);
    return {
      adapter: () => fromKoota(koota, world, { components: { Count } }),
      read: () => entity.get(Count),
      add: (field, by) => entity.set(Count, { [field]: entity.get(Count)[field] + by }),
    };
  },
  miniplex: () => {
    const Count = each(() => 0);
    const world = new MiniplexWorld([{ Count }]);
    return { adapter: () => fromMiniplex(world), read: () => ({ ...Count }), add: (field, by) => (Count[field] += by) };
  },
};

/** Lets the turn that is running end, as the next animation frame would. */
export const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** Inspects such a world. The systems a, b and c each add their argument to their number, and note that in `log`. */
export async function counting(library = 'miniplex', options = {}) {
  const world = LIBRARIES[library]();
  const { scope, game } = await attach(world.adapter(), { via: 'port', ...options });
  const [{ id }] = (await game.query('Count')).rows;
  const log = [];
  const drawn = [];
  const system = (name) =>
    scope.system(name, (by = 1) => {
      log.push(name);
      world.add(name, by);
    });
  // Wrapped in another order than they run in.
  const [c, a, b] = ['c', 'a', 'b'].map(system);
  const draw = scope.system('draw', () => void drawn.push(world.read()), { always: true });
  /** The numbers as a viewer sees them, which in a world that cannot be restored is not what the game has. */
  const shown = async () => (await game.query('Count')).rows[0].components.Count;
  const writers = async (field) => (await game.writes(id, `Count.${field}`)).map((w) => w.system ?? w.source);
  return { ...world, scope, game, id, log, drawn, a, b, c, draw, shown, writers };
}

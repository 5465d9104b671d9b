import { Mesh, PerspectiveCamera, Scene } from 'three';
import { fromBitecs } from 'tickscope/bitecs';
import { describe, expect, test } from 'vitest';
import { loadOldBitecs } from '../../adapters/bitecs/old/copies.fixture.js';
import { attach } from '../../agent/attach.fixture.js';
import { constant, LIBRARIES, playing, variable } from './game.fixture.js';
import { GameVariables } from './game-variables.js';
import { withVariables } from './with-variables.js';

describe.each(Object.keys(LIBRARIES))('in %s', (library) => {
  /** A game that has played four frames, with the turn of a paused loop in `turns`. */
  async function paused(options = {}) {
    const made = await playing(library, options);
    const { spawn, despawn, all, x, setX, reach } = made;
    const [score, hits] = [variable('score', 0), constant('hits', [])];
    made.system('spawn', [score, hits], () => spawn(++score.value));
    made.play(4);
    await made.game.pause();
    const turns = {
      variables: () => {
        reach(score, hits);
        hits.value.push(++score.value);
      },
      values: () => setX(all()[0], -1),
      structure: () => {
        despawn(all()[0]);
        spawn(99);
        spawn(100);
      },
    };
    const state = () => structuredClone([all(), all().map(x), score.value, hits.value]);
    return { ...made, turns, state, score };
  }

  const momentsAfterFirst = async (game) => (await game.seek(1)).past.moments;

  test.each(['variables', 'values', 'structure'])('a turn that changes %s leaves no trace', async (what) => {
    const [{ adapter, turns, state, game, spawn }, untouched] = [await paused(), await paused()];
    // The first use of a query changes the library's state.
    untouched.state();
    const [before, snapshot] = [state(), adapter.recorder.capture()];
    for (let i = 0; i < 3; i++) {
      adapter.takingBack(turns[what]);
      expect(state()).toEqual(before);
      expect(adapter.recorder.capture() === snapshot).toBe(true);
    }
    // A handle of koota has its world's number above these bits.
    const idOf = (handle) => (typeof handle === 'number' ? handle & 0xfff_ffff : handle);
    expect(await momentsAfterFirst(game)).toBe(await momentsAfterFirst(untouched.game));
    for (const each of [game, untouched.game]) await each.seek('now');
    expect(idOf(spawn(0))).toEqual(idOf(untouched.spawn(0)));
  });

  test('turns in the past change neither that nor the present', async () => {
    const { adapter, turns, state, game } = await paused();
    const present = state();
    await game.seek(2);
    const past = state();
    for (const turn of Object.values(turns)) adapter.takingBack(turn);
    expect(state()).toEqual(past);
    await game.seek('now');
    expect(state()).toEqual(present);
  });

  test('it works without history, and keeps what was written between turns', async () => {
    const { adapter, turns, state, score, setX, all } = await paused({ history: false });
    adapter.takingBack(turns.variables);
    score.value = 50;
    setX(all()[1], 60);
    const before = state();
    for (const turn of Object.values(turns)) adapter.takingBack(turn);
    expect(state()).toEqual(before);
  });
});

test('a variable that is first met in a turn is taken back too, and so is a turn that throws', async () => {
  const { adapter, reach } = await playing();
  const flash = variable('flash', 0);
  const turn = () => {
    reach(flash);
    flash.value++;
    throw new Error('in the turn');
  };
  expect(() => adapter.takingBack(turn)).toThrow('in the turn');
  expect(flash.value).toBe(0);
});

test('the mesh that a listener added for a spawn is removed again, and the camera stays where it went', async () => {
  const { adapter, world, reach, game } = await playing();
  const [scene, camera] = [new Scene(), new PerspectiveCamera()];
  const meshes = world.with('mesh');
  meshes.onEntityAdded.subscribe(({ mesh }) => scene.add(mesh));
  meshes.onEntityRemoved.subscribe(({ mesh }) => scene.remove(mesh));
  world.add({ camera });
  reach(constant('scene', scene), constant('view', { camera }), constant('eye', camera.position));
  await game.resources();
  const snapshot = adapter.recorder.capture();
  adapter.takingBack(() => {
    world.add({ mesh: new Mesh() });
    camera.position.x = 5;
  });
  expect([scene.children.length, world.size, camera.position.x]).toEqual([0, 1, 5]);
  expect(adapter.recorder.capture() === snapshot).toBe(true);
});

test("sprites that are made from bitecs 0.3's enter and exit queries stay in step", async () => {
  const bitecs = loadOldBitecs();
  const [world, Sprite] = [bitecs.createWorld(), bitecs.defineComponent()];
  const query = bitecs.defineQuery([Sprite]);
  const [entered, exited, sprites] = [bitecs.enterQuery(query), bitecs.exitQuery(query), []];
  const adapter = withVariables(
    fromBitecs(bitecs, world, { components: { Sprite } }),
    new GameVariables(),
    () => false,
  );
  const { scope, game } = await attach(adapter, { via: 'port' });
  const spawn = () => bitecs.addComponent(world, Sprite, bitecs.addEntity(world));
  const draw = () => {
    for (const eid of exited(world)) sprites.splice(sprites.indexOf(eid), 1);
    sprites.push(...entered(world));
  };
  const tick = scope.schedule({ draw, spawn }, { always: ['draw'] });
  for (let i = 0; i < 3; i++) tick();
  await game.pause();
  for (let i = 0; i < 3; i++) adapter.takingBack(() => [spawn(), tick()]);
  adapter.takingBack(tick);
  adapter.takingBack(tick);
  expect(sprites.toSorted()).toEqual([0, 1, 2]);
  await game.step(2);
  expect(sprites.toSorted().slice(0, 4)).toEqual([0, 1, 2, 3]);
  expect(new Set(sprites).size).toBe(sprites.length);
});

test("koota's change listeners hear of a value that is taken back, and of no other", async () => {
  const { adapter, world, Body, spawn, setX, x } = await playing('koota');
  const [moved, heard] = [[spawn(1), spawn(2)][1], []];
  world.onChange(Body, (entity) => heard.push(x(entity)));
  adapter.takingBack(() => setX(moved, 9));
  expect(heard).toEqual([9, 2]);
});

test('a mesh that a turn has exchanged for another is put back, in the scene too', async () => {
  const { adapter, world } = await playing();
  const [scene, mesh] = [new Scene(), new Mesh()];
  const meshes = world.with('mesh');
  meshes.onEntityAdded.subscribe((entity) => scene.add(entity.mesh));
  meshes.onEntityRemoved.subscribe((entity) => scene.remove(entity.mesh));
  const ship = world.add({ mesh });
  adapter.takingBack(() => {
    world.removeComponent(ship, 'mesh');
    world.addComponent(ship, 'mesh', new Mesh());
  });
  expect([ship.mesh === mesh, scene.children.map(({ id }) => id)]).toEqual([true, [mesh.id]]);
});

test('where the world cannot be restored, the variables still are', async () => {
  const made = LIBRARIES.miniplex();
  const { adapter, reach, spawn, all } = await playing({
    ...made,
    adapter: { ...made.adapter, recorder: 'Not here.' },
  });
  const score = variable('score', 0);
  reach(score);
  adapter.takingBack(() => spawn(++score.value));
  expect([score.value, all().length]).toEqual([0, 1]);
});

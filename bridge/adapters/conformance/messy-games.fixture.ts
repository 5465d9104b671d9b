import * as bitecs from 'bitecs';
import * as bitecs3 from 'bitecs3';
import { World as MiniplexWorld } from 'miniplex';
import { Mesh } from 'three';
import { component, t, World } from 'tickscope';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { loadOldBitecs } from '../bitecs/old/copies.fixture.js';
import { KOOTAS } from '../koota/versions.fixture.js';

// A game with bad habits, for each library. It takes meshes and paths from pools and hides them again, writes to stores
// and objects that no entity has, and has a sign whose picture is loaded at any time. `bytes` gives all that it can reach.

function messy(lib) {
  const meshes = Array.from({ length: 8 }, () => Object.assign(new Mesh(), { visible: false }));
  const paths = Array.from({ length: 8 }, () => []);
  const [living, all] = [[], []];
  const sign = lib.spawn();
  lib.add(sign, 0, 0, new Mesh(), []);
  const actions = {
    spawn: (_, a, b) => {
      const entity = lib.spawn();
      living.push(entity);
      all.push(entity);
      if (b > 1) actions.add(entity, a, b);
    },
    despawn: (entity) => {
      actions.remove(entity, 0, 0, true);
      lib.despawn(...living.splice(living.indexOf(entity), 1));
    },
    add: (entity, a, b) =>
      lib.has(entity) || lib.add(entity, a, b, Object.assign(meshes[b], { visible: true }), paths[a]),
    remove: (entity, _a, _b, isDying) => {
      if (!lib.has(entity)) return;
      lib.objects(entity).mesh.visible = false;
      lib.objects(entity).path.length = 0;
      if (!isDying) lib.remove(entity);
    },
    write: (entity, a, b) => lib.has(entity) && lib.write(entity, a - b === 1 ? -0 : a / b),
    move: (entity, a, b) => lib.has(entity) && lib.objects(entity).mesh.rotateY(a) && lib.objects(entity).path.push(b),
    swap: (entity, _, b) => lib.has(entity) && lib.swap(entity, paths[b]),
    stray: (_, a, b) => [paths[a].push(b), meshes[b].translateX(a), lib.stray?.(all[a % all.length], b)],
  };
  const look = (mesh) => [
    meshes.indexOf(mesh),
    mesh.position.toArray(),
    mesh.rotation.toArray(),
    mesh.quaternion.toArray(),
    mesh.visible,
  ];
  const plain = (value) =>
    value?.isMesh ? look(value) : Array.isArray(value) ? [paths.indexOf(value), ...value] : value;
  return {
    target: lib.target,
    close: lib.close,
    variables: { meshes, paths, living, all, ...lib.variables },
    /** What the game has now, without what its stores keep for entities that lack a component. */
    visible: () => [
      meshes.map(look),
      paths,
      living.map((entity) => [
        all.indexOf(entity),
        lib.has(entity) && [lib.objects(entity).mesh, lib.objects(entity).path].map(plain),
      ]),
    ],
    act: (name, a, b) => (name === 'spawn' || living.length > 0) && actions[name](living[a % living.length], a, b),
    load: (picture) => lib.write(sign, picture),
    bytes: () => [meshes.map(look), paths, lib.bytes([sign, ...all], plain)],
  };
}

const Native = component('Body', { x: t.f64(), y: t.f64(), mesh: t.object(), path: t.object() });

function native() {
  const world = new World();
  return {
    target: world,
    spawn: () => world.spawn(),
    despawn: (entity) => world.despawn(entity),
    has: (entity) => world.has(entity, Native),
    add: (entity, x, y, mesh, path) => world.add(entity, Native({ x, y })) ?? world.set(entity, Native, { mesh, path }),
    remove: (entity) => world.remove(entity, Native),
    objects: (entity) => world.get(entity, Native),
    write: (entity, x) => world.set(entity, Native, { x }),
    swap: (entity, path) => world.set(entity, Native, { path }),
    bytes: (all, plain) =>
      all.map(
        (entity) =>
          world.isAlive(entity) &&
          world.has(entity, Native) &&
          Object.values({ ...world.get(entity, Native) }).map(plain),
      ),
  };
}

function miniplex() {
  const world = new MiniplexWorld();
  const query = world.with('at').connect();
  return {
    target: fromMiniplex(world),
    spawn: () => world.add({}),
    despawn: (entity) => world.remove(entity),
    has: (entity) => 'at' in entity,
    add: (entity, x, y, mesh, path) => world.update(entity, { at: { x, y }, mesh, path }),
    remove: (entity) => ['path', 'at', 'mesh'].map((name) => world.removeComponent(entity, name)),
    objects: (entity) => entity,
    write: (entity, x) => Object.assign(entity.at, { x }),
    swap: (entity, path) => Object.assign(entity, { path }),
    stray: (entity, mark) => Object.assign(entity, { mark }),
    bytes: (all, plain) => [
      all.map((entity) => Object.entries(entity).map(([name, value]) => [name, plain(value)])),
      [world, query].map(({ entities }) => entities.map((entity) => all.indexOf(entity))),
    ],
  };
}

function kootaGame({ koota, createWorld }) {
  const world = createWorld();
  const [Body, Path] = [koota.trait({ x: 0, y: 0, mesh: () => null }), koota.trait(() => [])];
  const stores = () => [...Object.values(koota.getStore(world, Body)), koota.getStore(world, Path)];
  return {
    target: fromKoota(koota, world, { components: { Body, Path } }),
    close: () => world.destroy(),
    spawn: () => world.spawn(),
    despawn: (entity) => entity.destroy(),
    has: (entity) => entity.has(Body),
    add: (entity, x, y, mesh, path) => entity.add(Body({ x, y, mesh }), Path(path)),
    remove: (entity) => entity.remove(Body, Path),
    objects: (entity) => ({ mesh: entity.get(Body).mesh, path: entity.get(Path) }),
    write: (entity, x) => entity.set(Body, { x }),
    swap: (entity, path) => entity.set(Path, path),
    stray: (entity, y) => Reflect.set(stores()[1], entity.id(), y),
    bytes: (all, plain) => [all.map((entity) => entity.isAlive()), stores().map((cells) => Array.from(cells, plain))],
  };
}

/** Its stores are shared with a second world, whose entities have the higher ids. */
function bitecsGame(library) {
  const isOld = library !== bitecs;
  const [world, other] = [library.createWorld(), library.createWorld()];
  const Body = isOld
    ? library.defineComponent({ x: 'f64', y: 'f32' })
    : { x: new Float64Array(200), y: new Float32Array(200) };
  const [Meshes, Paths] = [new Map(), []];
  const stores = isOld ? [Body] : [Body, Meshes, Paths];
  const call = (name, eid, store, where = world) => library[name](where, ...(isOld ? [store, eid] : [eid, store]));
  const neighbours = isOld ? [] : Array.from({ length: 150 }, () => library.addEntity(other)).slice(100);
  for (const eid of neighbours) call('addComponent', eid, Body, other) && Reflect.set(Body.y, eid, eid);
  return {
    target: fromBitecs(library, world, { components: isOld ? { Body } : { Body, Meshes, Paths } }),
    variables: { Meshes, Paths },
    spawn: () => library.addEntity(world),
    despawn: (eid) => library.removeEntity(world, eid),
    has: (eid) => call('hasComponent', eid, Body),
    add: (eid, x, y, mesh, path) => {
      for (const store of stores) call('addComponent', eid, store);
      [Body.x[eid], Paths[eid]] = [x + y, path];
      Meshes.set(eid, mesh);
    },
    remove: (eid) => stores.map((store) => call('removeComponent', eid, store)),
    objects: (eid) => ({ mesh: Meshes.get(eid), path: Paths[eid] }),
    write: (eid, x) => Reflect.set(Body.x, eid, x),
    swap: (eid, path) => Reflect.set(Paths, eid, path),
    stray: (eid, y) => [eid, neighbours[y]].map((each) => each && Body.y[each]++),
    bytes: (all, plain) =>
      isOld
        ? all.map((eid) => [Body.x[eid], Body.y[eid], plain(Meshes.get(eid)), plain(Paths[eid])])
        : [
            library.getAllEntities(world),
            Body,
            Array.from(Meshes, ([eid, mesh]) => [eid, plain(mesh)]),
            Array.from(Paths, plain),
          ],
  };
}

function reusingAtOnce(library) {
  library.setRemovedRecycleThreshold(0);
  return library;
}

export const MESSY_GAMES = [
  { name: 'tickscope', create: () => messy(native()) },
  { name: 'miniplex', create: () => messy(miniplex()) },
  ...KOOTAS.map((copy) => ({ name: `koota ${copy.version}`, create: () => messy(kootaGame(copy)) })),
  { name: 'bitecs 0.4', create: () => messy(bitecsGame(bitecs)) },
  { name: 'bitecs 0.3', create: () => messy(bitecsGame(bitecs3)) },
  { name: 'bitecs 0.3, transformed', create: () => messy(bitecsGame(reusingAtOnce(loadOldBitecs()))) },
];

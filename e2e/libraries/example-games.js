// What the tests know of each game in examples/. `systems` is in run order, with all that each one's code can write.
// `isOver`, `drawn` and `state` run in the game's page, and do not use Tickscope. `drawn` gives the place of each
// entity's picture, and `state` all that the game's own world holds.

export const DRONES = {
  folder: 'koota-r3f',
  systems: {
    steer: ['Transform', 'Velocity'],
    shoot: [],
    spawnDrones: [],
    chasePlayer: ['Transform', 'Velocity'],
    move: ['Transform'],
    collide: ['Health', 'stats'],
    expire: ['Lifetime'],
    die: [],
    followCamera: [],
  },
  keys: ['ArrowRight', 'Space'],
  player: 'IsPlayer',
  steered: 'Velocity.x > 0',
  playerWriters: { 'Transform.position.x': ['move'], 'Transform.rotation.y': ['steer'], 'Velocity.x': ['steer'] },
  shot: { query: 'IsBullet', spawner: 'shoot' },
  x: { path: 'Transform.position.x', left: -8, right: 8 },
  life: 'Health.hp',
  body: 'Transform',
  placeOf: ({ position }) => [position.x, position.z],
  isOver: () => document.querySelector('.game-over') !== null,
  drawn: () =>
    window.threeScenes
      .flatMap((scene) => scene.children.filter((node) => node.name !== ''))
      .map(({ position }) => [position.x, position.z]),
  state: async () => {
    const [{ world, stats }, traits] = await Promise.all([import('/src/world.js'), import('/src/traits.js')]);
    const all = Object.values(traits).filter((trait) => typeof trait === 'function');
    const holders = all.map((trait) => world.query(trait).map((entity) => [entity, entity.get(trait)]));
    return JSON.stringify({ holders, stats });
  },
};

export const ROCKS = {
  folder: 'bitecs-phaser',
  systems: {
    steer: ['Rotation', 'Velocity'],
    fire: [],
    wave: [],
    homing: ['Rotation', 'Velocity'],
    move: ['Position', 'Rotation'],
    collide: ['Ship'],
    timer: ['Lifetime', 'Ship'],
    sprite: [],
  },
  keys: ['ArrowRight', 'ArrowUp', 'Space'],
  player: 'Ship',
  steered: 'Rotation.spin > 0',
  playerWriters: { 'Position.y': ['move'], 'Rotation.angle': ['move'], 'Velocity.y': ['steer'] },
  shot: { query: 'Missile', spawner: 'fire' },
  x: { path: 'Position.x', left: 150, right: 570 },
  life: 'Ship.lives',
  body: 'Position',
  placeOf: ({ x, y }) => [x, y],
  whyOnlyLooking: /bitecs 0\.3 .* looked at but not resumed/,
  isOver: async () => (await import('/src/main.js')).game.scene.isActive('game-over'),
  drawn: async () => {
    const { children } = (await import('/src/main.js')).game.scene.getScene('play');
    return children.list.filter(({ type }) => type === 'Sprite').map(({ x, y }) => [x, y]);
  },
  state: async () => {
    const [components, { score }] = await Promise.all([import('/src/components.js'), import('/src/score.js')]);
    const stores = Object.values(components).flatMap(Object.values).filter(ArrayBuffer.isView);
    return JSON.stringify({ cells: stores.map((store) => [...store.subarray(0, 500)]), score });
  },
};

export const SHOAL = {
  folder: 'miniplex-three',
  systems: {
    steer: ['velocity'],
    findNeighbours: ['neighbours'],
    flock: ['velocity'],
    flee: ['velocity'],
    move: ['mesh'],
    eat: ['energy'],
    sting: ['energy'],
    expire: ['lifetime'],
  },
  keys: ['ArrowRight', 'Space'],
  player: 'player',
  steered: 'velocity.x > 0',
  playerWriters: { 'mesh.position.x': ['move'], 'velocity.x': ['steer'] },
  // A dash leaves a bubble right at the hunter, by a line of the loop that is in no system.
  shot: { query: 'lifetime, mesh.position.z == 1', spawner: 'outside' },
  x: { path: 'mesh.position.x', left: -12, right: 12 },
  life: 'energy',
  body: 'mesh',
  placeOf: ({ position }) => [position.x, position.y],
  isOver: () => !document.getElementById('game-over').hidden,
  drawn: async () => {
    const { scene } = await import('/src/scene.js');
    return scene.children.filter((node) => node.isMesh).map(({ position }) => [position.x, position.y]);
  },
  state: async () => {
    const { entities } = (await import('/src/world.js')).world;
    const plain = ({ mesh, neighbours, ...rest }) => ({
      ...rest,
      mesh: [mesh.id, ...mesh.position, ...mesh.rotation, ...mesh.quaternion, ...mesh.scale],
      neighbours: neighbours?.map((other) => other.mesh.id),
    });
    return JSON.stringify({ entities: entities.map(plain), score: document.getElementById('score').value });
  },
};

export const EXAMPLES = [DRONES, ROCKS, SHOAL];

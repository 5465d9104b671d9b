// What the tests know of each game in examples/. `systems` has those that run in every frame, in order, each with the
// components that its code can write, add or remove. `sometimes` has the others, and `drawing` those that run in a pause.
// `isOver`, `drawn` and `state` run in the game's page, and do not use Tickscope. `drawn` gives the place of each
// entity's picture, and `state` all that the game's own world holds.

const SPARK = ['IsSpark', 'Transform', 'Velocity', 'Lifetime'];
const BODY = ['Position', 'Velocity', 'Rotation', 'Sprite'];
const BUBBLE = ['mesh', 'velocity', 'lifetime'];

export const DRONES = {
  folder: 'koota-r3f',
  systems: {
    Steer: ['Transform', 'Velocity'],
    Shoot: ['IsBullet', 'Transform', 'Velocity', 'Lifetime'],
    SpawnDrones: ['IsDrone', 'Transform', 'Velocity', 'Chase'],
    ChasePlayer: ['Transform', 'Velocity'],
    Move: ['Transform'],
    Collide: ['Health', ...SPARK],
    Expire: ['Lifetime'],
    Die: SPARK,
    FollowCamera: [],
  },
  drawing: ['FollowCamera'],
  keys: ['ArrowRight', 'Space'],
  player: 'IsPlayer',
  steered: 'Velocity.x > 0',
  playerWriters: { 'Transform.position.x': ['Move'], 'Transform.rotation.y': ['Steer'], 'Velocity.x': ['Steer'] },
  shot: { query: 'IsBullet', spawner: 'Shoot' },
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
    steerSystem: ['Rotation', 'Velocity'],
    fireSystem: [...BODY, 'Missile', 'Lifetime', 'Homing'],
    waveSystem: [...BODY, 'Rock'],
    homingSystem: ['Rotation', 'Velocity', 'Homing'],
    moveSystem: ['Position', 'Rotation'],
    collideSystem: [...BODY, 'Ship', 'Rock', 'Lifetime'],
    timerSystem: ['Lifetime', 'Ship'],
    spriteSystem: [],
  },
  drawing: ['spriteSystem'],
  keys: ['ArrowRight', 'ArrowUp', 'Space'],
  player: 'Ship',
  steered: 'Rotation.spin > 0',
  playerWriters: { 'Position.y': ['moveSystem'], 'Rotation.angle': ['moveSystem'], 'Velocity.y': ['steerSystem'] },
  shot: { query: 'Missile', spawner: 'fireSystem' },
  x: { path: 'Position.x', left: 150, right: 570 },
  life: 'Ship.lives',
  body: 'Position',
  placeOf: ({ x, y }) => [x, y],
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
    eat: ['energy', ...BUBBLE],
    sting: ['energy'],
    expire: ['lifetime'],
  },
  sometimes: {
    spawnBubble: BUBBLE,
    spawnJellyfish: ['sting', ...BUBBLE],
    spawnFish: ['fish', 'mesh', 'velocity', 'neighbours'],
  },
  drawing: [],
  keys: ['ArrowRight', 'Space'],
  player: 'player',
  steered: 'velocity.x > 0',
  playerWriters: { 'mesh.position.x': ['move'], 'velocity.x': ['steer'] },
  // A dash leaves a bubble right at the hunter.
  shot: { query: 'lifetime, mesh.position.z == 1', spawner: 'spawnBubble' },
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

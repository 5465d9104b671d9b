/** The files of a small Vite project that uses the plugin. */
export const FILES = {
  'vite.config.js': `
    import tickscope from 'tickscope/vite';
    export default {
      base: '/play/',
      plugins: [tickscope()],
      // Vite reloads the page when it finds a dependency late.
      optimizeDeps: { entries: ['index.html', 'worker.js'] },
    };`,

  'index.html': `<!doctype html><title>Game</title>
    <body style="background: #24402f; color: #fff; font: 40px sans-serif"><output></output>
    <script type="module" src="/main.js"></script>`,

  'world.js': `
    import { component, Name, t, World } from 'tickscope';
    export const Position = component('Position', { x: t.i32(), y: t.i32() });
    export const world = new World();
    export const hero = world.spawn(Name('Hero'), Position);`,

  'tuning.js': 'export const STRIDE = 1;',

  'move.ts': `
    import { STRIDE } from './tuning.js';
    import { Position, world } from './world.js';
    const movers = world.query(Position);
    world.system('move', (dt: number) => movers.each((_, pos) => { pos.x += STRIDE; }));
    world.system('idle', () => {});`,

  'climb.js': `
    import { inspect } from 'tickscope/agent';
    import { Position, world } from './world.js';
    inspect(world, { name: 'arena', paused: true, history: { everySystem: true } });
    world.system('climb', () => world.query(Position).each((_, pos) => { pos.y += 1; }));
    window.climbs = (window.climbs ?? 0) + 1;
    if (import.meta.hot) import.meta.hot.accept();`,

  'main.js': `
    import { relayWorlds } from 'tickscope/agent';
    import './move.ts';
    import './climb.js';
    import { hero, Position, world } from './world.js';
    const draw = () => { document.querySelector('output').textContent = 'x ' + world.get(hero, Position).x; };
    world.system('draw', draw, { always: true });
    setInterval(() => world.tick(1 / 60), 16);
    window.world = world;
    if (location.search === '?worker') {
      const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }) => { if (typeof data === 'string') document.title = data; };
      relayWorlds(worker);
    }`,

  'worker.js': `
    import { World } from 'miniplex';
    import { inspect } from 'tickscope/agent';
    import { fromMiniplex } from 'tickscope/miniplex';
    const world = new World();
    const ball = world.add({ height: 0 });
    const scope = inspect(fromMiniplex(world), { name: 'physics', port: self });
    const tick = scope.schedule({ lift: (by) => { ball.height += by; }, double: () => { ball.height *= 2; } });
    tick(1);
    tick(2);
    postMessage('height ' + ball.height);`,
};

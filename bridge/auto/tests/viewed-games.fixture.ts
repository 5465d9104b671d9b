// Games for the tests of what the dashboard and the command line show. Those tests name lines of these files.

/** Two systems called `init`, one that draws, and a score in a variable. It prints what it draws, when that changes. */
export const TWO_INITS = {
  'src/world.js': `import { World } from 'miniplex';
    export const world = new World([{ name: 'ship', position: { x: 0 }, velocity: { x: 1 } }, { name: 'rock', position: { x: 5 } }]);`,
  'src/physics.js': `import { world } from './world.js';
    export function init() {
      for (const { position, velocity } of world.with('position', 'velocity')) position.x += velocity.x;
    }`,
  'src/rules.js': `import { world } from './world.js';
    export let score = 0;
    export function init() {
      for (const _ of world.with('position')) score += 1;
    }`,
  'src/hud.js': `import { world } from './world.js';
    const shown = new Map();
    export function drawHud() {
      for (const { name, position } of world.with('position')) {
        if (shown.get(name) !== position.x) console.log(name + ' at ' + position.x);
        shown.set(name, position.x);
      }
    }`,
  'game.js': `import { drawHud } from './src/hud.js';
    import * as physics from './src/physics.js';
    import * as rules from './src/rules.js';

    function gameLoop() {
      physics.init();
      rules.init();
      drawHud();
    }
    setInterval(gameLoop, 16);`,
};

/** A world that nothing runs. */
export const WITHOUT_LOOP = `import { World } from 'miniplex';
  const world = new World([{ x: 0 }]);
  setInterval(() => {}, 1000);`;

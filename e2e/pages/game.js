import { startGame } from './test-game.js';

const options = JSON.parse(new URLSearchParams(location.search).get('options'));
// As in a background tab, where frames stop and timers all but do.
if (options.still) Object.assign(window, { requestAnimationFrame: () => 0, setTimeout: () => 0 });
window.game = startGame(options);

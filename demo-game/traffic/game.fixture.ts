import { Controls } from './controls.js';
import { survey } from './grid.js';
import { siteAt } from './sites.js';
import { createTraffic } from './traffic.js';

/** A game of Traffic and the controls that steer it. */
export function startGame(seed = 1) {
  const controls = new Controls();
  const world = createTraffic({ seed, controls });
  const run = (frames = 1) => {
    for (let i = 0; i < frames; i++) world.tick(1 / 60);
  };
  const tap = (action) => {
    controls.press('key', action);
    controls.release('key');
  };
  const build = ({ column, row }) => {
    controls.aim = { x: column + 0.5, y: row + 0.5 };
    tap('build');
    run(2);
  };
  const findSite = (obstacle?: string) => {
    const grid = survey(world);
    const sites = Array.from({ length: 36 * 20 }, (_, i) => siteAt(world, grid, (i % 36) * 2, Math.floor(i / 36) * 2));
    return sites.find((site) => site.obstacle === obstacle);
  };
  return { world, controls, run, tap, build, findSite };
}

import { runLoop } from 'tickscope';
import { inspect } from 'tickscope/agent';
import type { Scene } from '../scene.js';
import { DEFAULT_ZOOM, toMap, viewOf } from './camera.js';
import { Controls } from './controls.js';
import { listen } from './devices.js';
import { drawOn, pixelRatio } from './picture/draw.js';
import { fontOf } from './picture/pen.js';
import { sheetFor } from './picture/sprite-sheet.js';
import { createTraffic, DEFAULT_SEED } from './traffic.js';

export default {
  async preload() {
    sheetFor(DEFAULT_ZOOM * pixelRatio());
    // Without its font the game is still playable, in the system's.
    await document.fonts.load(fontOf(12)).catch(() => []);
  },

  setUp({ root, params, signal }) {
    const canvas = Object.assign(document.createElement('canvas'), {
      className: 'picture',
      role: 'img',
      ariaLabel: 'An island of cities, with cars on the roads between them',
    });
    root.append(canvas);
    const controls = new Controls();
    listen(canvas, controls, { signal, toMap: (point) => toMap(viewOf(world), point) });
    const world = createTraffic({ seed: Number(params.get('seed') ?? DEFAULT_SEED), controls });
    const picture = drawOn(canvas, world);

    const scope = inspect(world, { name: 'traffic', url: false, paused: params.has('paused'), ...picture });
    const loop = runLoop(world);
    return () => {
      loop.stop();
      scope.close();
    };
  },
} satisfies Scene;

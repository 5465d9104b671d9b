/// <reference types="vite/client" />
import { runLoop, World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import type { Scene } from '../scene.js';
import { keepDrawing } from './draw-loop.js';
import type { Picture, Settings } from './kit.js';

/** A lesson's `world.ts`. */
interface WorldModule {
  default(world: World, picture: Picture): void;
  settings?: Settings;
}

const MODULES = import.meta.glob<WorldModule>('../lessons/*/world.ts');

/** The scene that runs one lesson's world, under the name `lesson-<id>`. Rejects if there is no such lesson. */
export async function lessonScene(id: string): Promise<Scene> {
  const path = Object.keys(MODULES).find((each) => each.split('/')[2].replace(/^\d+-/, '') === id);
  if (path === undefined) throw new Error(`There is no lesson called "${id}".`);
  const { default: build, settings: { paused = false, framesPerSecond = 60 } = {} } = await MODULES[path]();
  return {
    setUp({ root, signal }) {
      const world = new World({ isolated: true });
      const picture: Picture = { view: 'field', listsComponents: false, arrows: [], glowing: new Set() };
      build(world, picture);
      const canvas = Object.assign(document.createElement('canvas'), {
        className: 'picture',
        role: 'img',
        ariaLabel: "The lesson's world. The Entities panel lists what is in it.",
      });
      root.append(canvas);
      const picking = keepDrawing(canvas, world, picture, signal);
      // Steps ask which system wrote a value, so a slow machine must not thin the history.
      const history = { everySystem: true, megabytes: 64 };
      const scope = inspect(world, { name: `lesson-${id}`, url: false, paused, history, ...picking });
      const step = 1 / framesPerSecond;
      // A paused tick runs nothing, and tells the world how long a stepped frame is.
      if (paused) world.tick(step);
      const loop = runLoop(world, { step });
      return () => {
        loop.stop();
        scope.close();
      };
    },
  };
}

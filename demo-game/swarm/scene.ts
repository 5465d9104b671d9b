import { runLoop, type World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import type { Scene } from '../scene.js';
import { Settings } from './components.js';
import { drawOn } from './draw.js';
import { createSwarm } from './swarm.js';

/** A slider for the population, on a scale of powers of ten. */
function sizeSlider(world: World, signal: AbortSignal): HTMLElement {
  const settings = world.resource(Settings);
  const slider = Object.assign(document.createElement('input'), { type: 'range', min: '2', max: '6', step: '0.1' });
  const readout = document.createElement('output');
  const resize = () => {
    settings.population = Number((10 ** slider.valueAsNumber).toPrecision(2));
  };
  slider.addEventListener('input', resize, { signal });

  // The dashboard can change the population too.
  let shown = 0;
  const showSize = () => {
    if (shown === settings.population) return;
    shown = settings.population;
    slider.valueAsNumber = Math.log10(Math.max(1, shown));
    readout.value = shown.toLocaleString('en').replaceAll(',', '\u00a0');
  };
  world.system('showSize', showSize, { phase: 'render', always: true });

  const label = Object.assign(document.createElement('label'), { className: 'slider' });
  label.append('Particles', slider, readout);
  return label;
}

export default {
  setUp({ root, params, signal }) {
    const world = createSwarm({ size: Number(params.get('size') ?? 1000), seed: Number(params.get('seed') ?? 1) });
    const canvas = Object.assign(document.createElement('canvas'), {
      className: 'picture',
      role: 'img',
      ariaLabel: 'Particles that bounce, collide and catch fire',
    });
    const picture = drawOn(canvas, world);
    root.append(canvas, sizeSlider(world, signal));

    // The dashboard that embeds or opens this page reaches it over postMessage, so it needs no hub.
    const scope = inspect(world, { name: 'swarm', url: false, paused: params.has('paused'), ...picture });
    const loop = runLoop(world);
    return () => {
      loop.stop();
      scope.close();
    };
  },
} satisfies Scene;

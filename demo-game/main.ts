import { runLoop } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { Settings } from './swarm/components.js';
import { drawOn } from './swarm/draw.js';
import { createSwarm } from './swarm/swarm.js';

function start(params: URLSearchParams): void {
  const world = createSwarm({ size: Number(params.get('size') ?? 1000), seed: Number(params.get('seed') ?? 1) });
  const settings = world.resource(Settings);
  const slider = document.querySelector('input') as HTMLInputElement;
  const readout = document.querySelector('output') as HTMLOutputElement;
  const picture = drawOn(document.querySelector('canvas') as HTMLCanvasElement, world);

  slider.addEventListener('input', () => {
    settings.population = Number((10 ** slider.valueAsNumber).toPrecision(2));
  });
  // The dashboard can change the population too.
  let shown = 0;
  const showSize = () => {
    if (shown === settings.population) return;
    shown = settings.population;
    slider.valueAsNumber = Math.log10(Math.max(1, shown));
    readout.value = shown.toLocaleString('en').replaceAll(',', '\u00a0');
  };
  world.system('showSize', showSize, { phase: 'render', always: true });

  // The dashboard that embeds or opens this page reaches it over postMessage, so it needs no hub.
  inspect(world, { name: 'swarm', url: false, paused: params.has('paused'), ...picture });
  runLoop(world);
}

try {
  start(new URLSearchParams(location.search));
} catch (error) {
  document.body.textContent = (error as Error).message;
}

import { type Entity, read, type World } from 'tickscope';
import { viewOf } from '../camera.js';
import { Cell, Road, Sprite, Terrain } from '../components.js';
import { survey } from '../grid.js';
import { Viewport } from '../input.js';
import { carPainter } from './cars.js';
import { drawHud } from './hud.js';
import { MapLayer } from './map-layer.js';
import type { Pen } from './pen.js';
import { drawSelection, entityAt } from './selection.js';
import { drawCitySigns, drawFares, drawSite } from './signs.js';

/** Canvas pixels for each CSS pixel. It is a whole number, so that tiles meet without seams. */
export const pixelRatio = (): number => (devicePixelRatio > 1.1 ? 2 : 1);

/** Returns the function that tells a system whether the map has changed since that system last asked. */
function watchMap(world: World): () => boolean {
  const edited = [Cell, Terrain, Sprite].map((component) => world.query().changed(component));
  let isRearranged = false;
  const rearranged = () => {
    isRearranged = true;
  };
  // A change filter cannot see an entity that has been despawned, and a monitor cannot see a write.
  for (const layer of [Terrain, Road, Sprite]) {
    const tiles = world.query(read(Cell)).with(layer);
    tiles.onEnter(rearranged);
    tiles.onExit(rearranged);
  }
  return () => {
    // Every filter is asked each time, since asking is also what brings it up to date.
    const hasChanged = edited.filter((query) => !query.isEmpty()).length > 0 || isRearranged;
    isRearranged = false;
    return hasChanged;
  };
}

/** Adds the system that paints the game, which runs while paused too. It gives what `inspect` needs to point at entities. */
export function drawOn(canvas: HTMLCanvasElement, world: World) {
  const pen = canvas.getContext('2d', { alpha: false }) as Pen;
  const map = new MapLayer(survey(world));
  const hasMapChanged = watchMap(world);
  const drawCars = carPainter(world);
  let selected: Entity | undefined;

  function draw(): void {
    const ratio = pixelRatio();
    const viewport = world.resource(Viewport);
    const [width, height] = [viewport.width, viewport.height].map((side) => Math.max(1, side * ratio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const view = viewOf(world);
    if (hasMapChanged()) map.update(survey(world));
    map.draw(pen, view, ratio);
    drawCars(pen, view, ratio);

    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    drawCitySigns(pen, world, view);
    drawFares(pen, world, view);
    drawSite(pen, world, view, map.grid);
    if (selected !== undefined) drawSelection(pen, world, view, selected);
    drawHud(pen, world);
  }
  world.system('draw', draw, { phase: 'render', always: true });

  return {
    pick: (x: number, y: number) => entityAt(world, { x, y }),
    highlight: (entity: Entity | undefined) => {
      selected = entity;
    },
  };
}

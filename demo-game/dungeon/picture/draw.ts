import { type Entity, read, type World } from 'tickscope';
import { Animation, Camera, Drawn } from '../client/components.js';
import type { Controls } from '../client/controls.js';
import { mirrorsOf } from '../client/decode.js';
import type { Link } from '../client/link.js';
import { Health, Level, Sight, Sprite } from '../shared/components.js';
import { at, Seen } from '../shared/grid.js';
import { cellAt, pickAt, type View } from '../shared/view.js';
import { createLayer, loadArt, TILE } from './art.js';
import { figurePainter } from './figures.js';
import { Light } from './light.js';
import { Terrain } from './terrain.js';
import { paintRock } from './tiles.js';

/** The picture is enlarged by a whole number, to show about this many tiles. */
const TILES_ACROSS = 26;
const TILES_DOWN = 17;
/** How far the picture makes way for a menu, as a share of its width. */
const ASIDE = 0.19;

/** Adds a canvas, and the system that paints it, paused or not. It gives what `inspect` needs to point at things. */
export function drawOn(root: HTMLElement, world: World, controls: Controls, link: Link) {
  const context = createLayer(1, 1);
  const canvas = root.appendChild(context.canvas);
  Object.assign(canvas, { className: 'dungeon-view', role: 'img', ariaLabel: 'The dungeon around the hero' });
  const { flames } = loadArt();
  const rock = context.createPattern(paintRock(), 'repeat') as CanvasPattern;
  const terrain = new Terrain();
  const light = new Light();
  const figures = figurePainter(context, world);
  const sprites = world.query(read(Drawn)).with(Sprite);
  let view: View = { left: 0, top: 0, tile: TILE };
  let told = '';
  /** Finds what was last selected, in either world. */
  let selected = (): Entity | undefined => undefined;

  /** Sizes the canvas in pixels of the art, which keeps it cheap to paint. The browser enlarges it. */
  function fit(): number {
    const fitting = Math.min(innerWidth / TILES_ACROSS, innerHeight / TILES_DOWN) / TILE;
    const scale = Math.round(Math.max(2, fitting) * devicePixelRatio) / devicePixelRatio;
    const [width, height] = [innerWidth, innerHeight].map((side) => Math.max(1, Math.ceil(side / scale)));
    if (canvas.width !== width || canvas.height !== height || view.tile !== TILE * scale) {
      Object.assign(canvas, { width, height });
      Object.assign(canvas.style, { width: `${width * scale}px`, height: `${height * scale}px` });
    }
    return scale;
  }

  function draw(): void {
    const scale = fit();
    const camera = world.resource(Camera);
    const { ticks } = world.resource(Animation);
    const sight = world.resource(Sight).rows;
    const aside = ASIDE * camera.aside ** 2 * (3 - 2 * camera.aside);
    const left = Math.round(canvas.width * (0.5 + aside) - TILE / 2) - Math.round(camera.x * TILE);
    const top = Math.round((canvas.height - TILE) / 2) - Math.round(camera.y * TILE);
    view = { left: left * scale, top: top * scale, tile: TILE * scale };

    context.resetTransform();
    context.translate(left, top);
    context.fillStyle = rock;
    context.fillRect(-left, -top, canvas.width, canvas.height);
    context.drawImage(terrain.update(world.resource(Level).rows), 0, 0);
    figures.things();
    const corner = { x: Math.floor(-left / TILE), y: Math.floor(-top / TILE) };
    light.shade(context, corner, { sight, lamp: camera, torches: terrain.torches, ticks });

    for (const { x, y } of terrain.torches) {
      context.globalAlpha = at(sight, x, y) === Seen.now ? 1 : 0.35;
      context.drawImage(flames[(Math.floor(ticks / 8) + x) % flames.length], x * TILE + 3, y * TILE);
    }
    context.globalAlpha = 1;
    figures.creatures();
    figures.effects();
    const outlined = selected();
    if (outlined !== undefined) figures.outline(outlined);
  }
  world.system('draw', draw, { phase: 'render', always: true });

  // The server is asked for picks in its own world, and has no picture to answer them from.
  function shareView(): void {
    const news = JSON.stringify([view, link.status]);
    if (news !== told) link.send({ type: 'view', ...view });
    told = news;
  }
  world.system('shareView', shareView, { phase: 'render', always: true });

  canvas.addEventListener('pointerdown', ({ clientX, clientY, button }) => {
    if (button === 0) controls.push({ type: 'walk', ...cellAt(view, clientX, clientY) });
  });
  link.onHighlight = (serverId) => {
    selected = () => (serverId === undefined ? undefined : mirrorsOf(world).get(serverId));
  };
  return {
    pick(x: number, y: number): Entity | undefined {
      const inDrawnOrder = [...sprites.without(Health).entities(), ...sprites.with(Health).entities()];
      const targets = inDrawnOrder.map((entity) => ({ entity, ...world.get(entity, Drawn) }));
      return pickAt(view, x, y, targets);
    },
    highlight(entity: Entity | undefined): void {
      selected = () => entity;
    },
  };
}

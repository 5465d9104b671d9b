import { event, resource, t, type World } from 'tickscope';
import { COLUMNS, ROWS } from './components.js';
import type { Point } from './controls.js';
import { Actions, isDown, justPressed, justReleased, Pointer, Viewport } from './input.js';

export const DEFAULT_ZOOM = 24;
const MAX_ZOOM = 72;
const ZOOM_PER_NOTCH = 1.2;
/** In CSS pixels per second. */
const PAN_SPEED = 520;
/** The pointer pans within this many pixels of an edge, after a wait that lets it cross to the dashboard. */
const EDGE = 14;
const EDGE_WAIT_SECONDS = 0.2;

/** `x` and `y` are the middle of the picture, in tiles. `zoom` is in CSS pixels for each tile. */
export const Camera = resource('Camera', {
  x: t.f32({ default: COLUMNS / 2, min: 0, max: COLUMNS }),
  y: t.f32({ default: ROWS / 2, min: 0, max: ROWS }),
  zoom: t.f32({ default: DEFAULT_ZOOM, min: 8, max: MAX_ZOOM }),
  overview: t.bool(),
  secondsAtEdge: t.f32(),
});

/** Moves the camera by this many tiles. */
export const PanCamera = event<Point>('PanCamera');
/** Multiplies the zoom. The map holds still under `about`, a point of the page, which by default is its middle. */
export const ZoomCamera = event<{ factor: number; about?: Point }>('ZoomCamera');
/** Shows the whole map, or goes back to where the camera was. */
const ShowOverview = event<boolean>('ShowOverview');

/** Where the map's top left corner is on the page, and the side of a tile, in whole CSS pixels. */
export interface View {
  readonly left: number;
  readonly top: number;
  readonly tile: number;
}

/** NaN, which an edit can bring, counts as too small. */
const clamp = (value: number, min: number, max: number) => (value > min ? Math.min(value, max) : Math.min(min, max));

export function viewOf(world: World): View {
  const { width, height } = world.resource(Viewport);
  const camera = world.resource(Camera);
  const { x, y, zoom } = camera.overview
    ? { x: COLUMNS / 2, y: ROWS / 2, zoom: Math.floor(Math.min(width / COLUMNS, height / ROWS)) }
    : camera;
  const tile = clamp(Math.round(zoom), 1, MAX_ZOOM);
  return { left: Math.round(width / 2 - x * tile), top: Math.round(height / 2 - y * tile), tile };
}

/** The point of the map, in tiles, that is under a point of the page. */
export const toMap = ({ left, top, tile }: View, { x, y }: Point): Point => ({
  x: (x - left) / tile,
  y: (y - top) / tile,
});

/** Keeps the whole picture on the map. */
function holdInBounds(world: World): void {
  const { width, height } = world.resource(Viewport);
  const camera = world.resource(Camera);
  camera.zoom = clamp(camera.zoom, Math.ceil(Math.max(8, width / COLUMNS, height / ROWS)), MAX_ZOOM);
  const [halfWidth, halfHeight] = [width, height].map((side) => side / 2 / Math.round(camera.zoom));
  camera.x = clamp(camera.x, halfWidth, COLUMNS - halfWidth);
  camera.y = clamp(camera.y, halfHeight, ROWS - halfHeight);
}

/** Turns input into the camera's events, and obeys those. It runs while paused, and has no momentum to outlast a rewind. */
export function camera(world: World): void {
  world.observe(PanCamera, (_, { x, y }) => {
    const state = world.resource(Camera);
    state.x += x;
    state.y += y;
    holdInBounds(world);
  });

  world.observe(ZoomCamera, (_, { factor, about }) => {
    const before = viewOf(world);
    world.resource(Camera).zoom *= factor;
    holdInBounds(world);
    if (about === undefined) return;
    const [was, is] = [toMap(before, about), toMap(viewOf(world), about)];
    world.emit(PanCamera, { x: was.x - is.x, y: was.y - is.y });
  });

  world.observe(ShowOverview, (_, overview) => {
    world.resource(Camera).overview = overview;
  });

  function edgePush(dt: number): Point {
    const state = world.resource(Camera);
    const pointer = world.resource(Pointer);
    const { width, height } = world.resource(Viewport);
    const push = (at: number, side: number) => (pointer.isOver ? Number(at > side - EDGE) - Number(at < EDGE) : 0);
    const [x, y] = [push(pointer.x, width), push(pointer.y, height)];
    state.secondsAtEdge = x || y ? state.secondsAtEdge + dt : 0;
    return state.secondsAtEdge > EDGE_WAIT_SECONDS ? { x, y } : { x: 0, y: 0 };
  }

  function moveCamera(dt: number): void {
    // The page may have been resized, or the camera edited.
    holdInBounds(world);
    const actions = world.resource(Actions);
    const pointer = world.resource(Pointer);
    const edge = edgePush(dt);
    const x = Math.sign(Number(isDown(actions.panRight)) - Number(isDown(actions.panLeft)) + edge.x);
    const y = Math.sign(Number(isDown(actions.panDown)) - Number(isDown(actions.panUp)) + edge.y);
    const tiles = (PAN_SPEED * dt) / world.resource(Camera).zoom;
    const notches = Number(justPressed(actions.zoomIn)) - Number(justPressed(actions.zoomOut));

    if (x || y) world.emit(PanCamera, { x: x * tiles, y: y * tiles });
    if (notches) world.emit(ZoomCamera, { factor: ZOOM_PER_NOTCH ** notches });
    if (pointer.wheel) {
      world.emit(ZoomCamera, { factor: ZOOM_PER_NOTCH ** pointer.wheel, about: pointer.isOver ? pointer : undefined });
    }
    if (justPressed(actions.overview)) world.emit(ShowOverview, true);
    if (justReleased(actions.overview)) world.emit(ShowOverview, false);
  }

  holdInBounds(world);
  world.system('moveCamera', moveCamera, { phase: 'render', always: true });
}

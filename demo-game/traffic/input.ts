import { resource, t, type World } from 'tickscope';
import { type Action, type Controls, VIEW_ACTIONS } from './controls.js';

const STATES = ['up', 'justPressed', 'down', 'justReleased'] as const;

type State = (typeof STATES)[number];

/** The state of each named action. Systems ask these, and never a key. */
export const Actions = resource('Actions', {
  build: t.enum(STATES),
  panLeft: t.enum(STATES),
  panRight: t.enum(STATES),
  panUp: t.enum(STATES),
  panDown: t.enum(STATES),
  zoomIn: t.enum(STATES),
  zoomOut: t.enum(STATES),
  overview: t.enum(STATES),
});
/** The point of the map at which `build` was last pressed. It is all that the simulation learns of the camera. */
export const BuildCursor = resource('BuildCursor', { x: t.f32(), y: t.f32() });
/** In CSS pixels. `wheel` is this frame's notches towards the map. */
export const Pointer = resource('Pointer', { isOver: t.bool(), x: t.f32(), y: t.f32(), wheel: t.f32() });
/** In CSS pixels. */
export const Viewport = resource('Viewport', { width: t.u16(), height: t.u16() });

export const isDown = (state: State): boolean => state === 'justPressed' || state === 'down';
export const justPressed = (state: State): boolean => state === 'justPressed';
export const justReleased = (state: State): boolean => state === 'justReleased';

/** Copies `controls` into the world: what moves the camera always, and what plays the game only while it runs. */
export function input(world: World, controls: Controls): void {
  function sample(action: Action): void {
    const actions = world.resource(Actions);
    const wasDown = isDown(actions[action]);
    if (controls.sample(action, wasDown)) actions[action] = wasDown ? 'down' : 'justPressed';
    else actions[action] = wasDown ? 'justReleased' : 'up';
  }

  function readViewInput(): void {
    const { pointer, viewport, wheel } = controls;
    for (const action of VIEW_ACTIONS) sample(action);
    world.setResource(Pointer, { isOver: pointer !== undefined, ...pointer, wheel });
    world.setResource(Viewport, viewport);
    controls.wheel = 0;
  }

  function readInput(): void {
    sample('build');
    if (controls.aim && justPressed(world.resource(Actions).build)) world.setResource(BuildCursor, controls.aim);
  }

  // A resource is made on first use, which would otherwise be in some later frame.
  world.setResource(BuildCursor, {});
  readViewInput();
  world.system('readInput', readInput, { phase: 'input' });
  world.system('readViewInput', readViewInput, { phase: 'input', always: true });
}

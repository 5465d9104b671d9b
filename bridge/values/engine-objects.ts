// Recognises the objects of the platform and of engines that are no part of a game's state: history neither records nor
// restores them, and does not count them as missing. They are known by their shapes, and no getter is run.

import { isPlainData, isPlainObject } from '../from-runtime.js';
import { isObject, peek } from '../protocol/value-shape.js';
import { descriptionOf } from './described-classes.js';
import { gameClassOf } from './game-classes.js';

/** An object has a shape if it has all of these properties, as its own or inherited. */
type Shape = readonly string[];

const shapes = (...texts: string[]): Shape[] => texts.map((text) => text.split(' '));
const hasShape = (object: object, among: readonly Shape[]) =>
  among.some((names) => names.every((name) => name in object));

/** Of three.js, of Phaser, and pixi-viewport. */
const CAMERAS = shapes('isCamera', 'scrollX scrollY zoom centerOn', 'moveCenter screenWorldWidth');

const PLAIN_SHAPES = shapes(
  // A React element or context; React Three Fiber's state, and its note on a node; a loaded glTF file.
  '$$typeof',
  'gl scene camera invalidate',
  'root object eventCount handlers',
  'parser scenes animations',
);

const INSTANCE_SHAPES = shapes(
  // Clocks: three.js's Clock and Timer, PixiJS's Ticker, Phaser's TimeStep.
  'getDelta getElapsedTime',
  'getDelta getElapsed',
  'deltaMS lastTime',
  'rawDelta lastTime',
  // What three.js draws with.
  'render setSize',
  'isMaterial',
  'isTexture',
  'isBufferGeometry',
  'isBufferAttribute',
  'isRenderTarget',
  'isPass',
  'intersectObjects',
  'manager loadAsync',
  // A PixiJS application, a Phaser game, Phaser's factory, and a fiber of React.
  'stage render',
  'isBooted config',
  'scene systems displayList',
  'stateNode memoizedState',
);

/** An event emitter holds listeners. Most of PixiJS and Phaser is made of them: textures, keys, plugins, scenes. */
const EMITTERS = shapes('on emit', 'sys cameras');

/** An emitter that moves something is state all the same: a physics world, a tween, a group of sprites. */
const SIMULATIONS = shapes('gravity', 'elapsed', 'position', 'x y', 'getChildren');

const PLATFORM_TAG =
  /^\[object (WebGL|GPU|Canvas|OffscreenCanvas|Image|Audio|Promise|RegExp|URL|Intl|Text|Path2D|\w+Observer)/;

/** The vectors of cameras and of their controls. They are known once their owner has been seen. */
const cameraParts = new WeakSet<object>();

function noteParts(owner: object, keys: readonly string[]): true {
  for (const key of keys) {
    const part = peek(owner, key);
    if (isObject(part)) cameraParts.add(part);
  }
  return true;
}

const isCamera = (value: unknown): boolean =>
  isObject(value) &&
  !isPlainData(value) &&
  hasShape(value, CAMERAS) &&
  noteParts(value, ['position', 'rotation', 'quaternion', 'up']);

const isCameraControls = (object: object) =>
  ['object', 'camera', '_camera'].some((key) => isCamera(peek(object, key))) &&
  'update' in object &&
  noteParts(object, ['target']);

/** Whether an object is a camera, a clock, a renderer, a DOM node or the like. It can throw if the object is a proxy. */
export function isEngineObject(object: object): boolean {
  // A module's namespace, `Math` and `console` are plain objects with a tag.
  if (isPlainObject(object)) return Object.hasOwn(object, Symbol.toStringTag) || hasShape(object, PLAIN_SHAPES);
  if (isPlainData(object)) return false;
  if (cameraParts.has(object) || isCamera(object)) return true;
  if (gameClassOf(object) || descriptionOf(object)) return false;
  return (
    object === globalThis ||
    object instanceof EventTarget ||
    object instanceof Event ||
    isCameraControls(object) ||
    hasShape(object, INSTANCE_SHAPES) ||
    (hasShape(object, EMITTERS) && !hasShape(object, SIMULATIONS)) ||
    PLATFORM_TAG.test(Object.prototype.toString.call(object))
  );
}

/** What history leaves alone in components, too, once a game's variables are recorded. */
export const leftAlone = {
  /** Whether engine objects are, so that a camera stays where it is even if an entity holds it. */
  engineObjects: false,
  /**
   * The objects that the game's constants hold. They are recorded with the variables, so an object in a component that
   * merely refers to one, as an enemy may to the game, does not record it again.
   */
  constants: new WeakSet<object>(),
};

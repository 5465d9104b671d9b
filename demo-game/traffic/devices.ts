import type { Action, Controls, Point } from './controls.js';

/** By `KeyboardEvent.code`, so that the keys are in the same places on every layout. */
const KEYS: Readonly<Record<string, Action | undefined>> = {
  KeyB: 'build',
  Space: 'build',
  KeyA: 'panLeft',
  ArrowLeft: 'panLeft',
  KeyD: 'panRight',
  ArrowRight: 'panRight',
  KeyW: 'panUp',
  ArrowUp: 'panUp',
  KeyS: 'panDown',
  ArrowDown: 'panDown',
  KeyE: 'zoomIn',
  Equal: 'zoomIn',
  KeyQ: 'zoomOut',
  Minus: 'zoomOut',
  KeyM: 'overview',
};

/** One notch of a wheel, by `WheelEvent.deltaMode`: in pixels, lines and pages. */
const NOTCH = [100, 3, 1];

interface Options {
  /** The point of the map under a point of the page. */
  toMap(point: Point): Point;
  signal: AbortSignal;
}

/** Feeds `controls` from the keyboard, and from the pointer over a canvas that fills the page, until `signal` aborts. */
export function listen(canvas: HTMLCanvasElement, controls: Controls, { toMap, signal }: Options): void {
  const options = { signal, passive: false };

  function measure(): void {
    controls.viewport = { width: canvas.clientWidth, height: canvas.clientHeight };
  }
  function point({ clientX, clientY }: MouseEvent): void {
    controls.pointer = { x: clientX, y: clientY };
  }
  function leave(): void {
    controls.pointer = undefined;
  }
  function press(source: string, action: Action): void {
    const { pointer, viewport } = controls;
    if (action === 'build') controls.aim = toMap(pointer ?? { x: viewport.width / 2, y: viewport.height / 2 });
    controls.press(source, action);
  }
  function keyDown(event: KeyboardEvent): void {
    const action = KEYS[event.code];
    const isPickers = event.code === 'Space' && event.target instanceof HTMLButtonElement;
    if (action === undefined || isPickers || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!event.repeat) press(event.code, action);
  }
  function pointerDown(event: PointerEvent): void {
    point(event);
    if (event.button === 0) press('pointer', 'build');
  }
  function wheel(event: WheelEvent): void {
    event.preventDefault();
    point(event);
    controls.wheel -= event.deltaY / NOTCH[event.deltaMode];
  }

  measure();
  addEventListener('resize', measure, options);
  addEventListener('keydown', keyDown, options);
  addEventListener('keyup', ({ code }) => controls.release(code), options);
  addEventListener('pointerup', () => controls.release('pointer'), options);
  addEventListener('pointercancel', () => controls.release('pointer'), options);
  // A key that is let go in another window sends nothing here.
  addEventListener('blur', () => controls.releaseAll(), options);
  canvas.addEventListener('pointerdown', pointerDown, options);
  canvas.addEventListener('pointermove', point, options);
  canvas.addEventListener('pointerleave', leave, options);
  canvas.addEventListener('wheel', wheel, options);
}

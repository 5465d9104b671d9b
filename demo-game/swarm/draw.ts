import { type Entity, optional, read, type World } from 'tickscope';
import { Arena, Burning, MAX_RADIUS, Paint, Position, Scorched, Size } from './components.js';

const BACKGROUND = 0x0e1420;
const FLAME = 0xff9a3c;
const ASH = 0x4a5265;

/** A larger crowd is drawn as pixels, since a circle would be smaller than one. */
const MAX_CIRCLES = 12_000;

const css = (color: number) => `#${color.toString(16).padStart(6, '0')}`;
const toPixel = (color: number) => 0xff00_0000 | ((color & 0xff) << 16) | (color & 0xff00) | (color >>> 16);

/** Adds the system that paints the swarm, which runs while paused too. It gives what `inspect` needs to point at particles. */
export function drawOn(canvas: HTMLCanvasElement, world: World) {
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const sprites = world.query(read(Position), read(Size), optional(read(Paint)), optional(read(Burning)));
  let image: ImageData | undefined;
  let selected: Entity | undefined;
  /** How the arena lay on the canvas when it was last drawn. */
  let view = { scale: 1, left: 0, top: 0 };

  function drawCircles(scale: number, left: number, top: number): void {
    context.fillStyle = css(BACKGROUND);
    context.fillRect(0, 0, canvas.width, canvas.height);
    const disc = (x: number, y: number, radius: number, style: string) => {
      context.fillStyle = style;
      context.beginPath();
      context.arc(left + x * scale, top + y * scale, Math.abs(radius) * scale, 0, Math.PI * 2);
      context.fill();
    };
    sprites.eachTable((count, pos, { radius }, paint, burning, { components }) => {
      const fixed = burning ? FLAME : components.includes(Scorched) ? ASH : undefined;
      for (let i = 0; i < count; i++) {
        if (burning) disc(pos.x[i], pos.y[i], radius[i] * 2.2, '#ff6a2a30');
        disc(pos.x[i], pos.y[i], radius[i], css(fixed ?? paint?.color[i] ?? 0xff_ffff));
      }
    });
  }

  function drawPixels(scale: number, left: number, top: number): void {
    const { width, height } = canvas;
    if (image?.width !== width || image.height !== height) image = context.createImageData(width, height);
    const pixels = new Int32Array(image.data.buffer).fill(toPixel(BACKGROUND));
    sprites.eachTable((count, pos, _size, paint, burning, { components }) => {
      const fixed = burning ? FLAME : components.includes(Scorched) ? ASH : undefined;
      for (let i = 0; i < count; i++) {
        const x = Math.floor(left + pos.x[i] * scale);
        const y = Math.floor(top + pos.y[i] * scale);
        if (x >= 0 && x < width && y >= 0 && y < height)
          pixels[y * width + x] = toPixel(fixed ?? paint?.color[i] ?? 0xff_ffff);
      }
    });
    context.putImageData(image, 0, 0);
  }

  function draw(): void {
    const width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    const height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const arena = world.resource(Arena);
    const scale = Math.abs(Math.min(width / arena.width, height / arena.height));
    const paint = sprites.count() <= MAX_CIRCLES ? drawCircles : drawPixels;
    view = { scale, left: (width - arena.width * scale) / 2, top: (height - arena.height * scale) / 2 };
    paint(scale, view.left, view.top);
    if (selected === undefined || !world.has(selected, Position)) return;
    const { x, y } = world.get(selected, Position);
    const side = (MAX_RADIUS * scale + 5 * devicePixelRatio) * 2;
    context.strokeStyle = '#ffffff';
    context.lineWidth = 2 * devicePixelRatio;
    context.strokeRect(
      Math.round(view.left + x * scale - side / 2),
      Math.round(view.top + y * scale - side / 2),
      side,
      side,
    );
  }
  world.system('draw', draw, { phase: 'render', always: true });

  function pick(pageX: number, pageY: number): Entity | undefined {
    const x = (pageX * devicePixelRatio - view.left) / view.scale;
    const y = (pageY * devicePixelRatio - view.top) / view.scale;
    let nearest: Entity | undefined;
    let reach = MAX_RADIUS + (8 * devicePixelRatio) / view.scale;
    sprites.each((entity, pos) => {
      const distance = Math.hypot(pos.x - x, pos.y - y);
      if (distance < reach) [nearest, reach] = [entity, distance];
    });
    return nearest;
  }
  function highlight(entity: Entity | undefined): void {
    selected = entity;
  }
  return { pick, highlight };
}

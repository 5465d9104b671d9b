import { type Entity, read, type World } from 'tickscope';
import { Animation, Drawn, Glide } from '../client/components.js';
import { EFFECT_TICKS, Effect, Health, Hero, Sprite } from '../shared/components.js';
import { EFFECT_COLORS, loadArt, TILE } from './art.js';

const SPARK_TICKS = 14;
const SPARKS = 8;
const SELECTION = '#6affe0';

const pixel = (tiles: number) => Math.round(tiles * TILE);

/** What paints the entities of a client's world. The context's origin must be the map's top left. */
export function figurePainter(context: CanvasRenderingContext2D, world: World) {
  const art = loadArt();
  const things = world.query(read(Drawn), read(Sprite), read(Glide)).without(Health);
  const living = world.query(read(Drawn), read(Sprite), read(Glide)).with(Health);
  const monsters = world.query(read(Drawn), read(Health)).without(Hero);
  const effects = world.query(read(Drawn), read(Effect));

  function fill(color: string, x: number, y: number, width: number, height: number): void {
    context.fillStyle = color;
    context.fillRect(x, y, width, height);
  }

  function stand(image: HTMLCanvasElement, x: number, y: number, lift: number): void {
    fill('#120e1c55', pixel(x) + 2, pixel(y) + TILE - 3, TILE - 4, 3);
    context.drawImage(image, pixel(x) - 1, pixel(y) + TILE - image.height - lift);
  }

  return {
    things(): void {
      things.each((_entity, { x, y }, { kind }) => stand(art.sprites[kind].east, x, y, 0));
    },

    creatures(): void {
      const { ticks } = world.resource(Animation);
      living.each((entity, { x, y }, { kind }, { progress, facing }) => {
        const breath = Math.floor(ticks / (kind === 'bat' ? 9 : 32) + entity) % 2;
        const hop = Math.round(2 * Math.sin(progress * Math.PI));
        stand(art.sprites[kind][facing], x, y, progress < 1 ? hop : breath);
      });
      monsters.each((_entity, { x, y }, { hp, max }) => {
        if (hp >= max) return;
        fill('#120e1c', pixel(x), pixel(y) - 3, TILE, 3);
        fill('#f0505a', pixel(x) + 1, pixel(y) - 2, Math.ceil((Math.max(0, hp) / max) * (TILE - 2)), 1);
      });
    },

    effects(): void {
      effects.each((entity, { x, y }, { kind, amount, ticksLeft }) => {
        const age = EFFECT_TICKS - ticksLeft;
        const [left, top] = [pixel(x + 0.5), pixel(y + 0.5)];
        for (let i = 0; i < SPARKS && age < SPARK_TICKS; i++) {
          const angle = entity + (i * 2 * Math.PI) / SPARKS;
          const reach = 2 + Math.sqrt(Math.max(0, age)) * (i % 2 ? 2.4 : 1.5);
          const size = (age < SPARK_TICKS / 2 ? 2 : 1) + (kind === 'burn' ? 1 : 0);
          const [dx, dy] = [Math.cos(angle), Math.sin(angle)].map((part) => Math.round(part * reach - size / 2));
          fill(EFFECT_COLORS[kind], left + dx, top + dy, size, size);
        }
        const text = `${kind === 'heal' || kind === 'gold' ? '+' : ''}${amount}`;
        const rise = 12 + Math.round(9 * (1 - (ticksLeft / EFFECT_TICKS) ** 2));
        context.globalAlpha = Math.min(1, ticksLeft / 10);
        for (const [i, figure] of [...text].entries())
          context.drawImage(art.figures[kind][figure], left - text.length * 2 + i * 4, top - rise);
        context.globalAlpha = 1;
      });
    },

    /** Puts brackets round an entity, if it is still there to be seen. */
    outline(entity: Entity): void {
      if (!world.has(entity, Drawn)) return;
      const { x, y } = world.get(entity, Drawn);
      const [left, top, side] = [pixel(x) - 2, pixel(y) - 3, TILE + 4];
      for (const right of [0, 1]) {
        for (const down of [0, 1]) {
          fill(SELECTION, left + right * (side - 4), top + down * side, 4, 1);
          fill(SELECTION, left + right * (side - 1), top + down * (side - 3), 1, 4);
        }
      }
    },
  };
}

import './hud.css';
import './menus.css';
import { read, type World } from 'tickscope';
import { Connection } from '../client/components.js';
import type { Action, Controls } from '../client/controls.js';
import { stateOf } from '../client/states.js';
import { Health, Hero, ITEMS, Level, Log, Position, Quest, Sight } from '../shared/components.js';
import { MAP_HEIGHT, MAP_WIDTH } from '../shared/grid.js';
import { countOf, ITEM_NAMES } from '../shared/inventory.js';
import { createLayer, paint } from './art.js';
import { EPITAPH_BITMAP, HEART_BITMAP, LOGO_BITMAP, SPRITE_BITMAPS } from './bitmaps.js';
import markup from './hud.html?raw';
import { paintMinimap } from './minimap.js';

const BUTTONS: Record<string, Action> = {
  start: { type: 'confirm' },
  retry: { type: 'confirm' },
  quit: { type: 'cancel' },
  potion: { type: 'use', item: 'potion' },
  scroll: { type: 'use', item: 'scroll' },
};

/** Wraps `show` so that it runs only when its arguments differ from the last, since touching the page is costly. */
function whenChanged<Values extends unknown[]>(show: (...values: Values) => void): (...values: Values) => void {
  let shown: string | undefined;
  return (...values) => {
    const text = JSON.stringify(values);
    if (text !== shown) show(...values);
    shown = text;
  };
}

/** Adds the menus, health, inventory, log and map, and the system that keeps them true to the world. */
export function addHud(root: HTMLElement, world: World, controls: Controls): void {
  root.insertAdjacentHTML('beforeend', markup);
  const part = (name: string) => root.querySelector(`[data-part="${name}"]`) as HTMLElement;
  const counter = (item: string) => part(item).querySelector('output') as HTMLOutputElement;
  const heroes = world.query(Hero, read(Position));
  const minimap = createLayer(MAP_WIDTH, MAP_HEIGHT);
  part('map').append(minimap.canvas);
  part('logo').append(paint(LOGO_BITMAP));
  part('epitaph').append(paint(EPITAPH_BITMAP));
  part('heart').append(paint(HEART_BITMAP));
  for (const item of ITEMS) counter(item).before(paint(SPRITE_BITMAPS[item]));
  for (const [name, action] of Object.entries(BUTTONS))
    part(name).addEventListener('click', () => controls.push(action));

  const showState = whenChanged((state: string, isLost: boolean) => {
    root.dataset.state = state;
    part('title').hidden = state !== 'title';
    part('hud').hidden = state === 'title';
    part('gameOver').hidden = state !== 'gameOver';
    part('notice').hidden = !isLost;
  });
  const showHealth = whenChanged(({ hp, max }: { hp: number; max: number }) => {
    Object.assign(part('health'), { max: Math.max(1, max), value: hp });
    part('hp').textContent = max > 0 ? `${hp}/${max}` : '0';
  });
  const showPack = whenChanged((counts: number[]) => {
    for (const [i, item] of ITEMS.entries()) {
      Object.assign(counter(item), { value: counts[i], ariaLabel: ITEM_NAMES[item] });
      part(item).classList.toggle('dungeon-empty', counts[i] === 0);
    }
  });
  const showScore = whenChanged((depth: number, kills: number, gold: number) => {
    part('depth').textContent = `Depth ${depth}`;
    part('score').textContent = `Depth ${depth} · ${kills} slain · ${gold} gold`;
  });
  const showLog = whenChanged((lines: { text: string; tone: string }[]) => {
    const toLine = ({ text, tone }: (typeof lines)[number]) =>
      Object.assign(document.createElement('p'), { textContent: text, className: `dungeon-${tone}` });
    part('log').replaceChildren(...lines.map(toLine));
  });
  const showMap = whenChanged(paintMinimap.bind(undefined, minimap));

  function showHud(): void {
    const hero = heroes.entities().at(0);
    const { depth, kills } = world.resource(Quest);
    const counts = ITEMS.map((item) => (hero === undefined ? 0 : countOf(world, hero, item)));
    showState(stateOf(world), world.resource(Connection).status === 'lost');
    showHealth(hero !== undefined && world.has(hero, Health) ? world.get(hero, Health) : { hp: 0, max: 0 });
    showPack(counts);
    showScore(depth, kills, counts[ITEMS.indexOf('gold')]);
    showLog(world.resource(Log).lines);
    const place = hero === undefined ? undefined : world.get(hero, Position);
    showMap(world.resource(Level).rows, world.resource(Sight).rows, place);
  }
  world.system('showHud', showHud, { phase: 'render', always: true });
}

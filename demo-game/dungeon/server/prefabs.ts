import { Name, type Part, prefab } from 'tickscope';
import { Health, Hero, type ItemKind, Position, Sprite, type SpriteKind, STEP_TICKS } from '../shared/components.js';
import { ITEM_NAMES } from '../shared/inventory.js';
import { Fighter, Loot, Monster, Pace } from './components.js';

interface Stats {
  hp: number;
  power: number;
  step: number;
  blow: number;
}

function creature(name: string, kind: SpriteKind, { hp, power, step, blow }: Stats): Part[] {
  return [Name(name), Position, Sprite({ kind }), Health({ hp, max: hp }), Fighter({ power }), Pace({ step, blow })];
}

const monster = (name: string, kind: SpriteKind, stats: Stats) => prefab(name, Monster, ...creature(name, kind, stats));

export const Knight = prefab(
  'Knight',
  Hero,
  ...creature('Hero', 'hero', { hp: 30, power: 5, step: STEP_TICKS, blow: 20 }),
);

/** Weakest first. Each deeper floor adds the next kind. */
export const MONSTERS = [
  monster('Rat', 'rat', { hp: 5, power: 2, step: 16, blow: 45 }),
  monster('Bat', 'bat', { hp: 4, power: 2, step: 10, blow: 35 }),
  monster('Goblin', 'goblin', { hp: 10, power: 4, step: 18, blow: 50 }),
  monster('Skeleton', 'skeleton', { hp: 16, power: 6, step: 22, blow: 55 }),
  monster('Ogre', 'ogre', { hp: 30, power: 11, step: 30, blow: 75 }),
];

/** The parts of a heap of `count` items, except its position. */
export function heapOf(item: ItemKind, count: number): Part[] {
  return [Name(ITEM_NAMES[item]), Sprite({ kind: item }), Loot({ item, count })];
}

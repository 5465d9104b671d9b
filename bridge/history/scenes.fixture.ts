import { createRequire } from 'node:module';
import * as bitecs from 'bitecs';
import * as koota from 'koota';
import { World as MiniplexWorld } from 'miniplex';
import { component, t, World } from 'tickscope';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { onTestFinished } from 'vitest';

globalThis.navigator ??= { userAgent: '' };
export const pixi = await import('pixi.js');

// The whole of Phaser needs a browser, so a game object is put together as Phaser does its own.
export const phaser = (path) => createRequire(import.meta.url)(`../../node_modules/phaser/src/${path}`);
const PhaserSprite = new (phaser('utils/Class'))({
  Extends: phaser('gameobjects/GameObject'),
  Mixins: ['Alpha', 'Transform', 'Visible'].map((name) => phaser(`gameobjects/components/${name}`)),
});
export const phaserSprite = () => new PhaserSprite({ sys: { queueDepthSort: () => {} } });

function kootaWorld() {
  const world = koota.createWorld();
  onTestFinished(() => world.destroy());
  return world;
}

const Held = component('Held', { value: t.object() });

/** The ways that a world can hold one value. Each gives what to inspect, and the path of the value in entity 1. */
export const HOLDERS = {
  'a whole miniplex component': (value) => [fromMiniplex(new MiniplexWorld([{ Held: value }])), 'Held'],
  'a field of a miniplex component': (value) => [
    fromMiniplex(new MiniplexWorld([{ Held: { it: value, n: 1 } }])),
    'Held.it',
  ],
  'a list in a miniplex component': (value) => [
    fromMiniplex(new MiniplexWorld([{ Held: { all: [value] } }])),
    'Held.all.0',
  ],
  'a whole koota trait': (value) => {
    const [world, Trait] = [kootaWorld(), koota.trait(() => value)];
    world.spawn(Trait);
    return [fromKoota(koota, world, { components: { Held: Trait } }), 'Held'];
  },
  'a field of a koota trait': (value) => {
    const [world, Trait] = [kootaWorld(), koota.trait({ it: () => value })];
    world.spawn(Trait);
    return [fromKoota(koota, world, { components: { Held: Trait } }), 'Held.it'];
  },
  'a bitecs store': (value) => {
    const [world, Store] = [bitecs.createWorld(), { it: [] }];
    Store.it[bitecs.addEntity(world, Store)] = value;
    return [fromBitecs(bitecs, world, { components: { Held: Store } }), 'Held.it'];
  },
  'a field in our own runtime': (value) => {
    const world = new World();
    world.spawn(Held({ value }));
    return [world, 'Held.value'];
  },
};

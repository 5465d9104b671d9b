import { createWorld } from 'koota';

export const world = createWorld();

export const stats = { score: 0 };

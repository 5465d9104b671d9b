import type { Entity } from 'tickscope';
import type { ItemKind, LogLine, SpriteKind } from './components.js';
import type { Cell, Direction } from './grid.js';
import type { View } from './view.js';

/** What a player asks of the simulation. */
export type Command =
  | { type: 'start' }
  | { type: 'quit' }
  | { type: 'step'; direction: Direction }
  | { type: 'walk'; x: number; y: number }
  | { type: 'use'; item: 'potion' | 'scroll' };

/** A `view` is not a command: it lets the server answer the dashboard's picks, and never reaches the simulation. */
export type ClientMessage = Command | ({ type: 'view' } & View);

export type QuestStatus = 'waiting' | 'playing' | 'over';

/** An entity of the server, with those of its components that a client shows. */
export interface EntityState {
  id: Entity;
  name: string;
  position: Cell;
  sprite?: { kind: SpriteKind };
  health?: { hp: number; max: number };
  lunge?: { dx: number; dy: number; ticksLeft: number };
  effect?: { kind: 'hit' | 'wound' | 'burn' | 'heal' | 'gold'; amount: number; ticksLeft: number };
  /** Only the hero has one. */
  inventory?: Record<ItemKind, number>;
}

/** All that the player may know. Each is whole and depends on none before it, so a rewind needs no special case. */
export interface Snapshot {
  type: 'snapshot';
  quest: { status: QuestStatus; depth: number; kills: number };
  tiles: string[];
  sight: string[];
  entities: EntityState[];
  log: LogLine[];
}

/** A `highlight` names the entity that is selected in the server's world. */
export type ServerMessage = Snapshot | { type: 'highlight'; id: Entity | null };

import { trait } from 'koota';
import { Euler, Vector3 } from 'three';

export const ARENA_RADIUS = 14;
export const MAX_HP = 100;

export const Transform = trait({ position: () => new Vector3(), rotation: () => new Euler() });
export const Velocity = trait(() => new Vector3());
export const Health = trait({ hp: MAX_HP });
export const Lifetime = trait({ seconds: 1 });
export const Chase = trait({ speed: 3 });

export const IsPlayer = trait();
export const IsDrone = trait();
export const IsBullet = trait();
export const IsSpark = trait();

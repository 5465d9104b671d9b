import { defineComponent, Types } from 'bitecs';

export const WIDTH = 720;
export const HEIGHT = 480;
export const TEXTURES = ['ship', 'rock', 'missile', 'dust'];

export const Position = defineComponent({ x: Types.f32, y: Types.f32 });
export const Velocity = defineComponent({ x: Types.f32, y: Types.f32 });
export const Rotation = defineComponent({ angle: Types.f32, spin: Types.f32 });
export const Sprite = defineComponent({ texture: Types.ui8, scale: Types.f32 });
export const Lifetime = defineComponent({ seconds: Types.f32 });
export const Ship = defineComponent({ lives: Types.i16, shield: Types.f32 });
export const Rock = defineComponent({ size: Types.ui8 });
export const Homing = defineComponent({ target: Types.eid });
export const Missile = defineComponent();

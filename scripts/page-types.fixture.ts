import { component, t, World } from 'tickscope';
import { connect } from 'tickscope/client';

const Position = component('Position', { x: t.f32() });
const world = new World();
export const x: number = world.get(world.spawn(Position), Position).x;
// @ts-expect-error: there is no such field.
Position({ y: 1 });

connect(new Worker('game.js'));
connect({ window: parent, origin });
// @ts-expect-error: this is not a window.
connect({ window: {}, origin });

import { attach } from '../agent/attach.fixture.js';

/** Attaches a world, and plays some frames of these systems. */
export async function played(target, systems, frames, history = {}) {
  const { game, scope } = await attach(target, { via: 'postMessage', history: { everySystem: true, ...history } });
  const tick = scope.schedule(systems);
  for (let i = 0; i < frames; i++) tick(1);
  return { game, scope, tick };
}

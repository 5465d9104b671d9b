import { replacesSceneObject } from '../polled/editing/replaces-scene-object.js';
import { overrideMethod } from '../polled/override-method.js';
import { callAsAdapter } from '../polled/watched-game.js';
import type { Entity } from './koota-api.js';

/** `Library.allowSceneObjectReplacement` for koota, whose entity methods are on `Number.prototype`. */
export function allowSceneObjectReplacement(): () => void {
  const { add } = Number.prototype as unknown as Entity;
  return overrideMethod(Number.prototype, 'add', function (this: Entity, ...parts: unknown[]) {
    for (const part of parts) {
      if (
        Array.isArray(part) &&
        replacesSceneObject(
          callAsAdapter(() => this.get(part[0])),
          part[1],
        )
      )
        callAsAdapter(() => this.set(part[0], part[1], false));
      else add.call(this, part);
    }
  });
}

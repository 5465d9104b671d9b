import { replacesSceneObject } from '../polled/editing/replaces-scene-object.js';
import { overrideMethod } from '../polled/override-method.js';

/** `Library.allowSceneObjectReplacement` for miniplex. It overrides the world's `addComponent`. */
export function allowSceneObjectReplacement(world: object): () => void {
  const { addComponent } = world as { addComponent(entity: object, name: string, value: unknown): void };
  return overrideMethod(world, 'addComponent', (entity: Record<string, unknown>, name: string, value: unknown) => {
    if (replacesSceneObject(entity[name], value)) entity[name] = value;
    else addComponent.call(world, entity, name, value);
  });
}

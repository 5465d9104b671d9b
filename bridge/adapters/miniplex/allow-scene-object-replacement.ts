import { isNewView } from '../polled/editing/replaces-scene-object.js';
import { shadow } from '../polled/override-method.js';

/** `Library.allowSceneObjectReplacement` for miniplex. It overrides the world's `addComponent`. */
export function admitViews(world: object): () => void {
  const { addComponent } = world as { addComponent(entity: object, name: string, value: unknown): void };
  return shadow(world, 'addComponent', (entity: Record<string, unknown>, name: string, value: unknown) => {
    if (isNewView(entity[name], value)) entity[name] = value;
    else addComponent.call(world, entity, name, value);
  });
}

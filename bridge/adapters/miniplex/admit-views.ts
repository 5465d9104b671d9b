import { isNewView } from '../polled/editing/new-view.js';
import { shadow } from '../polled/shadow.js';

/** Until the function that it gives is called, `addComponent` puts a new scene object in a component that is there already. */
export function admitViews(world: object): () => void {
  const { addComponent } = world as { addComponent(entity: object, name: string, value: unknown): void };
  return shadow(world, 'addComponent', (entity: Record<string, unknown>, name: string, value: unknown) => {
    if (isNewView(entity[name], value)) entity[name] = value;
    else addComponent.call(world, entity, name, value);
  });
}

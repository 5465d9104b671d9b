import { type Tag, tag } from './component.js';
import { type Part, Template, typeOf } from './type.js';

/**
 * Defines a named set of parts. Spawning or adding it gives those parts, then the ones that follow it in the call.
 * It stays on the entity as a tag, so `world.query(Goblin)` finds the instances.
 */
export function prefab(name: string, ...parts: Part[]): Tag {
  const templates = expandParts(parts).map(({ type, cells, target }) => {
    const copied = (cell: unknown) => typeof cell === 'object' && cell !== null && !(cell instanceof Template);
    return type.part(
      cells?.map((cell) => (copied(cell) ? new Template(cell) : cell)),
      target,
    );
  });
  const made = tag(name);
  made.type.parts = templates;
  made.type.needsChecks = true;
  return made;
}

/** `parts`, checked, with the contents of each prefab before it. */
export function expandParts(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) => [...(typeOf(part).parts ?? []), part]);
}

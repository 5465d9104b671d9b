import { type NamedSystem, qualifierOf } from '../../bridge/protocol/system-names.js';
import { useFoundSystems } from '../state/systems/found-systems.js';

interface Props {
  id: string | null | undefined;
  name: string;
  /** All of the world's systems, for a caller that has them. */
  among?: readonly NamedSystem[];
}

/** A system's name and, if another has that name too, what tells them apart. */
export function SystemName({ id, name, among }: Props) {
  const found = useFoundSystems();
  const all = among ?? found;
  const system = all.find((each) => each.id === id);
  const qualifier = system && qualifierOf(system, all);
  return (
    <>
      {name}
      {qualifier && <span className="muted"> ({qualifier})</span>}
    </>
  );
}

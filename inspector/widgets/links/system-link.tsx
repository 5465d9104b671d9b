import { systemLabel } from '../../../bridge/protocol/system-names.js';
import { runCommand } from '../../state/actions/commands.js';
import { selectSystem } from '../../state/actions/selection.js';
import { openMenu } from '../../state/overlay.js';
import { SystemName } from '../system-name.js';

/** Selects a system. Without an id it goes by the name, and asks which is meant if several have that. */
export function SystemLink({ id, name }: { id?: string | undefined; name: string }) {
  const select = () =>
    runCommand(async (game) => {
      const all = await game.systems();
      const named = all.filter((system) => system.name === name);
      const meant = named.find((system) => system.id === id);
      if (meant || named.length < 2) return selectSystem((meant ?? named[0])?.id ?? '');
      const items = named.map((system) => ({ label: systemLabel(system, all), run: () => selectSystem(system.id) }));
      openMenu(`Several systems are called ${name}`, items);
    });
  return (
    <button type="button" className="link clip" onClick={select}>
      <SystemName id={id} name={name} />
    </button>
  );
}

import { runCommand } from '../../state/actions/commands.js';
import { selectSystem } from '../../state/actions/selection.js';

export function SystemLink({ name }: { name: string }) {
  const select = () =>
    runCommand(async (game) => selectSystem((await game.systems()).find((system) => system.name === name)?.id ?? ''));
  return (
    <button type="button" className="link clip" onClick={select}>
      {name}
    </button>
  );
}

import { command, selectSystem } from '../../state/store.js';

export function SystemLink({ name }: { name: string }) {
  const select = () =>
    command(async (game) => selectSystem((await game.systems()).find((system) => system.name === name)?.id ?? ''));
  return (
    <button type="button" className="link clip" onClick={select}>
      {name}
    </button>
  );
}

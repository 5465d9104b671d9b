import type { Game } from '../../../bridge/client/index.js';
import { loadWorldFile, saveWorldFile } from '../../recording/files.js';
import { isFound, useGame, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import type { Owner } from '../../values/value-row.js';

function howResourcesCome(game: Game | undefined): string {
  if (isFound(game))
    return "The game's variables show here once a frame has used them. The Found panel says which are left out.";
  return game?.info.engine === 'tickscope'
    ? 'One shows here once the game uses it with `world.resource()`.'
    : 'Singletons show here, and any objects given to the adapter as `resources`.';
}

/** The world's resources with their live values. `types` is undefined until the game has answered. */
export function useResourcesModel() {
  const { data } = useView('resources', { depth: 0, parts: true });
  const whyEmpty = howResourcesCome(useGame());
  const whyNoEdits = useWhyUnsupported('edit');
  const whyNoFiles = useWhyUnsupported('files');
  const owner: Owner = {
    id: null,
    readOnly: whyNoEdits !== undefined,
    links: data?.links ?? [],
    numberLinks: data?.numberLinks,
    parts: data?.parts,
  };
  return { types: data?.types, values: data?.values ?? {}, owner, whyEmpty, whyNoFiles, saveWorldFile, loadWorldFile };
}

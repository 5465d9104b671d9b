import { loadWorldFile, saveWorldFile } from '../../recording/files.js';
import { useGame, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import type { Owner } from '../../values/value-row.js';

/** The world's resources with their live values. `types` is undefined until the game has answered. */
export function useResourcesModel() {
  const { data } = useView('resources', { depth: 0, parts: true });
  const isNative = useGame()?.info.engine === 'tickscope';
  const whyNoEdits = useWhyUnsupported('edit');
  const whyNoFiles = useWhyUnsupported('files');
  const owner: Owner = {
    id: null,
    readOnly: whyNoEdits !== undefined,
    links: data?.links ?? [],
    numberLinks: data?.numberLinks,
    parts: data?.parts,
  };
  return { types: data?.types, values: data?.values ?? {}, owner, isNative, whyNoFiles, saveWorldFile, loadWorldFile };
}

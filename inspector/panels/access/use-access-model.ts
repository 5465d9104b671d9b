import { systemLabel } from '../../../bridge/protocol/system-names.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useView } from '../../state/use-view.js';

/**
 * For each of a system's lists: the letter in the grid, and the verb in its tooltip. The first that applies is shown.
 */
const KINDS = [
  ['writes', 'W', 'writes'],
  ['reads', 'R', 'reads'],
  ['resources', 'U', 'uses'],
] as const;

/** A row for each system, and a column for each component or resource that some system has been seen to use. */
export function useAccessModel() {
  const { data } = useView('systems', {});
  const systems = data ?? [];
  const components = systems.flatMap(({ reads, writes }) => [...reads, ...writes]).sort();
  const names = [...new Set([...components, ...systems.flatMap(({ resources }) => resources).sort()])];
  const rows = systems.map((system) => ({
    system,
    label: systemLabel(system, systems),
    cells: names.map((name) => {
      const [, letter, verb] = KINDS.find(([list]) => system[list].includes(name)) ?? [];
      return { name, letter, verb };
    }),
  }));
  return { isLoading: data === undefined, names, rows, selectSystem };
}

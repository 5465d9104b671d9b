import './access-panel.css';
import { selectSystem } from '../../state/actions/selection.js';
import { useView } from '../../state/use-view.js';
import { ChipLink } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';

const KINDS = [
  ['writes', 'W', 'writes'],
  ['reads', 'R', 'reads'],
  ['resources', 'U', 'uses'],
] as const;

/** Systems by components: who reads and who writes what, as far as the systems have been seen to. */
export function AccessPanel() {
  const { data } = useView('systems', {});
  if (data === undefined) return null;
  const components = [...new Set(data.flatMap(({ reads, writes }) => [...reads, ...writes]))].sort();
  const names = [...new Set([...components, ...data.flatMap(({ resources }) => resources).sort()])];
  if (names.length === 0)
    return <Empty title="Nothing yet">What each system reads and writes shows here once it has run.</Empty>;
  return (
    <div className="panel">
      <table className="access" aria-label="Reads and writes">
        <caption className="muted">R reads · W writes · U uses a resource</caption>
        <thead>
          <tr>
            <th>System</th>
            {names.map((name) => (
              <th key={name}>
                <ChipLink name={name} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {data.map((system) => (
            <tr key={system.id}>
              <th scope="row">
                <button type="button" className="link" onClick={() => selectSystem(system.id)}>
                  {system.name}
                </button>
              </th>
              {names.map((name) => {
                const [, mark, verb] = KINDS.find(([list]) => system[list].includes(name)) ?? [];
                return (
                  <td key={name} className="mono" data-access={verb} title={verb && `${system.name} ${verb} ${name}`}>
                    {mark}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

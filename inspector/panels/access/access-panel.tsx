import './access-panel.css';
import { ChipLink } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { useAccessModel } from './use-access-model.js';

/** A grid of which system reads and writes which component. */
export function AccessPanel() {
  const { isLoading, names, rows, selectSystem } = useAccessModel();
  if (isLoading) return null;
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
          {rows.map(({ system, label, cells }) => (
            <tr key={system.id}>
              <th scope="row">
                <button type="button" className="link" onClick={() => selectSystem(system.id)}>
                  {label}
                </button>
              </th>
              {cells.map(({ name, letter, verb }) => (
                <td key={name} className="mono" data-access={verb} title={verb && `${label} ${verb} ${name}`}>
                  {letter}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

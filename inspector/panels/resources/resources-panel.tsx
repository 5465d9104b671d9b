import './resources-panel.css';
import { loadWorldFile, saveWorldFile } from '../../recording/files.js';
import { useGame, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { Fields } from '../../values/value-row.js';
import { Chip } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { Section } from '../../widgets/section.js';

export function ResourcesPanel() {
  const { data } = useView('resources', { depth: 0, parts: true });
  const isNative = useGame()?.info.engine === 'tickscope';
  const owner = {
    id: null,
    readOnly: useWhyUnsupported('edit') !== undefined,
    links: data?.links ?? [],
    numberLinks: data?.numberLinks,
    parts: data?.parts,
  };
  const lack = useWhyUnsupported('files');
  return (
    <div className="panel">
      <div className="panel-bar">
        <span className="grow muted clip">The whole world as JSON</span>
        <button type="button" className="button" title={lack} disabled={lack !== undefined} onClick={saveWorldFile}>
          Save world
        </button>
        <button type="button" className="button" title={lack} disabled={lack !== undefined} onClick={loadWorldFile}>
          Load world
        </button>
      </div>
      {data?.types.length === 0 && (
        <Empty title="No resources">
          {isNative
            ? 'One shows here once the game uses it with `world.resource()`.'
            : 'Singletons show here, and any objects given to the adapter as `resources`.'}
        </Empty>
      )}
      <div className="resources">
        {data?.types.map(({ name, fields }) => (
          <Section key={name} name={name} title={<Chip name={name} />}>
            <Fields owner={owner} path={[name]} value={data.values[name]} fields={fields} />
          </Section>
        ))}
      </div>
    </div>
  );
}

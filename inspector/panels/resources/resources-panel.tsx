import './resources-panel.css';
import { Fields } from '../../values/value-row.js';
import { Chip } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { Section } from '../../widgets/section.js';
import { useResourcesModel } from './use-resources-model.js';

export function ResourcesPanel() {
  const { types, values, owner, whyEmpty, whyNoFiles, saveWorldFile, loadWorldFile } = useResourcesModel();
  return (
    <div className="panel">
      <div className="panel-bar">
        <span className="grow muted clip">The whole world as JSON</span>
        <button
          type="button"
          className="button"
          title={whyNoFiles}
          disabled={whyNoFiles !== undefined}
          onClick={saveWorldFile}
        >
          Save world
        </button>
        <button
          type="button"
          className="button"
          title={whyNoFiles}
          disabled={whyNoFiles !== undefined}
          onClick={loadWorldFile}
        >
          Load world
        </button>
      </div>
      {types?.length === 0 && <Empty title="No resources">{whyEmpty}</Empty>}
      <div className="resources">
        {types?.map(({ name, fields }) => (
          <Section key={name} name={name} title={<Chip name={name} />}>
            <Fields owner={owner} path={[name]} value={values[name]} fields={fields} />
          </Section>
        ))}
      </div>
    </div>
  );
}

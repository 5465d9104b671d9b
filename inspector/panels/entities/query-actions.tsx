import { Bookmark, Columns3, Ellipsis, Plus } from 'lucide-react';
import { IconButton } from '../../widgets/icon-button.js';
import type { EntitiesModel } from './use-entities-model.js';
import { useQueryActionsModel } from './use-query-actions-model.js';

export function QueryActions({ table }: { table: EntitiesModel }) {
  const model = useQueryActionsModel(table);
  const { hasQuery, whyNoBreakpoints, whyNoEdits } = model;
  return (
    <>
      <div className="toolbar-group">
        <IconButton label="Saved queries" icon={Bookmark} onClick={model.openSavedQueries} />
        <IconButton label="Columns" icon={Columns3} onClick={model.openColumns} />
        <IconButton label="More for this query" icon={Ellipsis} onClick={model.openMore} />
      </div>
      <button
        type="button"
        className="button"
        title={whyNoBreakpoints ?? 'Pause when an entity starts to match'}
        disabled={!hasQuery || whyNoBreakpoints !== undefined}
        onClick={model.breakWhenTrue}
      >
        Break when true
      </button>
      <button
        type="button"
        className="button"
        title={whyNoEdits}
        disabled={whyNoEdits !== undefined}
        onClick={model.spawnMenu}
      >
        <Plus size={13} /> Spawn
      </button>
    </>
  );
}

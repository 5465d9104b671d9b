import type { EntityDetails } from '../../../bridge/client/index.js';
import { quoteName } from '../../../bridge/protocol/query/tokenize.js';
import { showQuery } from '../../state/actions/queries.js';
import { formatCount } from '../../values/format.js';
import { Chip } from '../../widgets/chip.js';
import { EntityLink } from '../../widgets/links/entity-link.js';

/** The entities that point at this one, by relation. */
export function Incoming({ id, incoming }: { id: string; incoming: EntityDetails['incoming'] }) {
  if (incoming.length === 0) return null;
  return (
    <section aria-label="Pointed at by">
      <h3 className="caption">Pointed at by</h3>
      {incoming.map(({ relation, total, sources }) => (
        <div key={relation} className="incoming">
          <Chip name={relation} />
          {sources.map((source) => (
            <EntityLink key={source.id} {...source} />
          ))}
          {total > sources.length && (
            <button type="button" className="link" onClick={() => showQuery(`(${quoteName(relation)}, #${id})`)}>
              all {formatCount(total)}
            </button>
          )}
        </div>
      ))}
    </section>
  );
}

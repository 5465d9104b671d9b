import type { EntityDetails } from '../../../bridge/client/index.js';
import { formatCount } from '../../values/format.js';
import { Chip } from '../../widgets/chip.js';
import { EntityLink } from '../../widgets/links/entity-link.js';

/** The entities that point at this one, by relation. */
export function Incoming({
  incoming,
  showAll,
}: {
  incoming: EntityDetails['incoming'];
  showAll(relation: string): void;
}) {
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
            <button type="button" className="link" onClick={() => showAll(relation)}>
              all {formatCount(total)}
            </button>
          )}
        </div>
      ))}
    </section>
  );
}

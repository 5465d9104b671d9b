import './value-cell.css';
import { memo } from 'react';
import { isFloatKind } from '../../bridge/fields/field-check.js';
import type { Named } from '../../bridge/protocol/views.js';
import { EntityLink } from '../widgets/links/entity-link.js';
import { formatValue } from './format.js';
import { useChanged } from './use-changed.js';

/** A value in a table. Floats line up at the point, with their digits past the second dimmed. */
export const ValueCell = memo(function ValueCell({ value, kind }: { value: unknown; kind: string }) {
  const text = formatValue(value, kind);
  const changed = useChanged(text);
  const parts = isFloatKind(kind) ? /^(-?\d+)(\.\d{0,2})?(\d*)$/.exec(text) : null;
  return (
    <td className="value-cell mono right" data-changed={changed} title={text}>
      {kind === 'color' && <span className="swatch" style={{ background: text }} />}
      {parts === null ? (
        text
      ) : (
        <>
          {parts[1]}
          <span className="fraction" style={{ maxWidth: `calc(100% - ${parts[1].length + 0.1}ch)` }}>
            {parts[2]}
            <span className="fine">{parts[3]}</span>
          </span>
        </>
      )}
    </td>
  );
});

/** A number that stands for an entity, as a link to it. A click beside the link selects or edits the row as usual. */
export function LinkCell({ link }: { link: Named & { number: number } }) {
  return (
    <td className="value-cell right" title={`Holds the number ${link.number}`}>
      <span onPointerDown={(event) => event.stopPropagation()}>
        <EntityLink {...link} />
      </span>
    </td>
  );
}

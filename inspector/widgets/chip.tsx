import './chip.css';
import { memo } from 'react';
import { shallow } from 'zustand/shallow';
import { quoteName } from '../../bridge/protocol/query/tokenize.js';
import { revealPanel } from '../state/actions/layout.js';
import { showQuery } from '../state/actions/queries.js';
import { useLive } from '../state/live.js';
import { componentHue } from './hue.js';

/** A component's name in its colour. */
export const Chip = memo(function Chip({ name }: { name: string }) {
  return (
    <span className="chip" style={componentHue(name)}>
      {name}
    </span>
  );
});

/** A chip that leads to the entities with that component, or to the resources if it names one of those. */
export function ChipLink({ name }: { name: string }) {
  const isComponent = useLive(({ components }) => components.some((info) => info.name === name));
  const follow = () => (isComponent ? showQuery(quoteName(name)) : revealPanel('resources'));
  return (
    <button
      type="button"
      className="chip"
      style={componentHue(name)}
      title={isComponent ? `Show entities with ${name}` : 'Show resources'}
      onClick={follow}
    >
      {name}
    </button>
  );
}

interface ChipsProps {
  names: readonly string[];
  linked?: boolean;
}

/** Chips on one line, as many as there is room for. */
export const Chips = memo(
  function Chips({ names, linked }: ChipsProps) {
    const One = linked ? ChipLink : Chip;
    return (
      <span className="chips" title={names.join(', ')}>
        {names.map((name) => (
          <One key={name} name={name} />
        ))}
      </span>
    );
  },
  (a, b) => a.linked === b.linked && shallow(a.names, b.names),
);

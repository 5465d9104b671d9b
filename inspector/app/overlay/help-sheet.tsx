import { Fragment } from 'react';
import { closeOverlay } from '../../state/overlay.js';
import { ACTIONS } from '../shortcuts.js';

const PANEL_KEYS = [
  { label: 'In a list: select; select several', keys: '↑ ↓; with Shift' },
  { label: 'In the table: select all matches; clear', keys: 'Ctrl A; Esc' },
  { label: 'In the table: edit a cell of the selected row', keys: 'F2' },
  { label: 'In the table or the hierarchy: open the menu', keys: 'Enter' },
  { label: "On a column's heading: move; resize", keys: 'Ctrl ← →; Shift ← →' },
  { label: 'In a number: by 1; by 10; by 0.1', keys: '↑ ↓; Shift; Alt' },
  { label: 'On the timeline: by frame; by system; zoom', keys: '← →; Shift; + -' },
  { label: 'On the map: pan; zoom', keys: 'arrows; + -' },
];

export function HelpSheet() {
  return (
    <div className="help-sheet">
      <h2>Keyboard shortcuts</h2>
      <dl>
        {[...ACTIONS.filter(({ keys }) => keys), ...PANEL_KEYS].map(({ label, keys }) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>
              <kbd>{keys}</kbd>
            </dd>
          </Fragment>
        ))}
      </dl>
      <footer>
        <button type="button" className="button" onClick={closeOverlay}>
          Close
        </button>
      </footer>
    </div>
  );
}

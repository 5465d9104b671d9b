import './toolbar.css';
import { Download, FolderOpen, Redo2, Undo2 } from 'lucide-react';
import type { Status } from '../../../bridge/client/index.js';
import { openRecordingFile, saveRecording } from '../../recording/files.js';
import { runCommand } from '../../state/actions/commands.js';
import { undoOrRedo } from '../../state/actions/playback.js';
import { useLive } from '../../state/live.js';
import { useWhyUnsupported } from '../../state/store.js';
import { formatCount } from '../../values/format.js';
import { IconButton } from '../../widgets/icon-button.js';
import { ACTIONS, showLessons } from '../shortcuts.js';
import { PlaybackControls } from './playback-controls.js';
import { WorldPicker } from './world-picker.js';

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

function stateOf({ past, stepping, midFrame, paused, pausedByGame }: Status): string {
  if (past) return past.frames > 0 ? `${formatCount(past.frames)} behind` : 'in the past';
  if (stepping) return 'stepping';
  if (pausedByGame) return 'paused by game';
  return midFrame ? 'mid-frame' : paused ? 'paused' : 'running';
}

/** The frame number. In the middle of a frame it is that of the frame in progress, as in the history of writes. */
function Clock() {
  const status = useLive((live) => live.status);
  return (
    <div className="clock mono" role="timer" aria-label="Frame" data-paused={status?.paused}>
      {status ? `frame ${formatCount(status.frame + (status.midFrame ? 1 : 0))} · ${stateOf(status)}` : 'no frame'}
    </div>
  );
}

function Speed() {
  const speed = useLive(({ status }) => status?.speed ?? 1);
  const whyDisabled = useWhyUnsupported('schedule');
  return (
    <select
      className="button speed"
      aria-label="Speed"
      title={whyDisabled ?? 'Game speed'}
      disabled={whyDisabled !== undefined}
      value={speed}
      onChange={({ target }) => runCommand((game) => game.setSpeed(Number(target.value)))}
    >
      {[...new Set([...SPEEDS, speed])].map((each) => (
        <option key={each} value={each}>
          {each}×
        </option>
      ))}
    </select>
  );
}

function UndoButton({ direction }: { direction: 'undo' | 'redo' }) {
  const edit = useLive(({ status }) => status?.[direction]);
  const [label, icon] = direction === 'undo' ? ['Undo', Undo2] : ['Redo', Redo2];
  return (
    <IconButton
      label={label}
      icon={icon}
      title={edit ? `${label}: ${edit}` : label}
      disabled={!edit}
      onClick={() => undoOrRedo(direction)}
    />
  );
}

export function Toolbar() {
  const whyDisabled = useWhyUnsupported('history');
  const [palette] = ACTIONS;
  return (
    <header className="toolbar">
      <div className="toolbar-side">
        <h1>Tickscope</h1>
        <WorldPicker />
      </div>
      <PlaybackControls />
      <Speed />
      <Clock />
      <div className="toolbar-side end">
        <UndoButton direction="undo" />
        <UndoButton direction="redo" />
        <IconButton
          label="Save recording"
          icon={Download}
          title={whyDisabled}
          disabled={whyDisabled !== undefined}
          onClick={() => saveRecording()}
        />
        <IconButton label="Open recording" icon={FolderOpen} onClick={openRecordingFile} />
        <button type="button" className="button lessons" onClick={showLessons}>
          Lessons
        </button>
        <button type="button" className="button muted" title={palette.label} onClick={palette.run}>
          {palette.keys}
        </button>
      </div>
    </header>
  );
}

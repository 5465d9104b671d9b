import './toolbar.css';
import { Download, FolderOpen, Redo2, Undo2 } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { Status } from '../../bridge/client/index.js';
import { openRecording, saveRecording, useFileWork } from '../recording/files.js';
import { useLive } from '../state/live.js';
import { command, useLack, useStore } from '../state/store.js';
import { countOf, formatCount } from '../values/format.js';
import { PlaybackControls } from './playback-controls.js';
import { WorldPicker } from './world-picker.js';

function stateOf({ past, stepping, midFrame, paused }: Status): string {
  if (past) return past.frames > 0 ? `${formatCount(past.frames)} behind` : 'in the past';
  return stepping ? 'stepping' : midFrame ? 'mid-frame' : paused ? 'paused' : 'running';
}

/** In the middle of a frame it names that frame, as the writes made in it do. */
function Clock() {
  const status = useLive((live) => live.status);
  return (
    <div className="clock mono" role="timer" aria-label="Frame" data-paused={status?.paused}>
      {status ? `frame ${formatCount(status.frame + (status.midFrame ? 1 : 0))} · ${stateOf(status)}` : 'no frame'}
    </div>
  );
}

function stepEdits(direction: 'undo' | 'redo'): void {
  if (useLive.getState().status?.[direction]) command((game) => game[direction]());
}

function UndoButton({ direction }: { direction: 'undo' | 'redo' }) {
  const edit = useLive(({ status }) => status?.[direction]);
  const [label, Icon] = direction === 'undo' ? ['Undo', Undo2] : ['Redo', Redo2];
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={edit ? `${label}: ${edit}` : label}
      disabled={!edit}
      onClick={() => stepEdits(direction)}
    >
      <Icon size={15} />
    </button>
  );
}

function useUndoKeys(): void {
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      // A text box has an undo of its own.
      if (
        !(event.ctrlKey || event.metaKey) ||
        event.key.toLowerCase() !== 'z' ||
        event.target instanceof HTMLInputElement
      )
        return;
      event.preventDefault();
      stepEdits(event.shiftKey ? 'redo' : 'undo');
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
}

function Files() {
  const lack = useLack('history');
  const work = useFileWork((state) => state.work);
  const chooser = useRef<HTMLInputElement>(null);
  return (
    <div className="toolbar-group">
      <button
        type="button"
        className="button"
        aria-label="Save recording"
        title={lack ?? 'Save all of history as a recording'}
        disabled={lack !== undefined || work !== undefined}
        onClick={() => saveRecording()}
      >
        <Download size={13} /> {work ? `${work}…` : 'Save'}
      </button>
      <button
        type="button"
        className="icon-button"
        aria-label="Open recording"
        title="Open a recording"
        disabled={work !== undefined}
        onClick={() => chooser.current?.click()}
      >
        <FolderOpen size={15} />
      </button>
      <input
        ref={chooser}
        type="file"
        accept=".tickscope"
        hidden
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) void openRecording(file);
          target.value = '';
        }}
      />
    </div>
  );
}

export function Toolbar() {
  const entities = useLive(({ status }) => status?.entities);
  const via = useStore(({ world }) => world?.via);
  useUndoKeys();
  return (
    <header className="toolbar">
      <div className="toolbar-side">
        <h1>Tickscope</h1>
        <WorldPicker />
      </div>
      <PlaybackControls />
      <Clock />
      <div className="toolbar-side end">
        <span className="summary muted figure" title={via && `Connected by ${via}`} data-via={via}>
          {entities !== undefined && countOf(entities, 'entity', 'entities')}
        </span>
        <div className="toolbar-group">
          <UndoButton direction="undo" />
          <UndoButton direction="redo" />
        </div>
        <Files />
      </div>
    </header>
  );
}

import './toolbar.css';
import { ChevronRight, Pause, Play } from 'lucide-react';
import { useLive } from '../state/live.js';
import { command, useLack, useStore } from '../state/store.js';
import { countOf, formatCount } from '../values/format.js';
import { StepMany } from './step-many.js';
import { WorldPicker } from './world-picker.js';

function Controls() {
  const lack = useLack('schedule');
  const halted = useLive(({ status }) => status?.paused === true && !status.stepping);
  const disabled = lack !== undefined;
  const Icon = halted ? Play : Pause;
  return (
    <>
      <button
        type="button"
        className={halted ? 'button run primary' : 'button run'}
        title={lack}
        disabled={disabled}
        onClick={() => command((game) => (halted ? game.resume() : game.pause()))}
      >
        <Icon size={12} fill="currentColor" /> {halted ? 'Resume' : 'Pause'}
      </button>
      <button
        type="button"
        className="button"
        aria-label="Step one system"
        title={lack ?? 'Run the next system'}
        disabled={disabled}
        onClick={() => command((game) => game.stepSystem())}
      >
        System <ChevronRight size={13} />
      </button>
      <button
        type="button"
        className="button"
        aria-label="Step one frame"
        title={lack ?? 'Run to the end of a frame'}
        disabled={disabled}
        onClick={() => command((game) => game.step())}
      >
        Frame <ChevronRight size={13} />
      </button>
      <StepMany lack={lack} />
    </>
  );
}

function Clock() {
  const status = useLive((live) => live.status);
  const state = status?.stepping ? 'stepping' : status?.midFrame ? 'mid-frame' : status?.paused ? 'paused' : 'running';
  return (
    <div className="clock mono" role="timer" aria-label="Frame" data-paused={status?.paused}>
      {status ? `frame ${formatCount(status.frame)} · ${state}` : 'no frame'}
    </div>
  );
}

function Summary() {
  const entities = useLive(({ status }) => status?.entities);
  const via = useStore(({ world }) => world?.via);
  return (
    <div className="toolbar-side end muted figure">
      {entities !== undefined && <span>{countOf(entities, 'entity', 'entities')}</span>}
      {via && <span className="via">{via}</span>}
    </div>
  );
}

export function Toolbar() {
  return (
    <header className="toolbar">
      <div className="toolbar-side">
        <h1>Tickscope</h1>
        <WorldPicker />
      </div>
      <Controls />
      <Clock />
      <Summary />
    </header>
  );
}

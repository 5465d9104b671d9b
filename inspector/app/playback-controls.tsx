import { ChevronLeft, ChevronRight, Pause, Play, SkipForward } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Game } from '../../bridge/client/index.js';
import { useLive } from '../state/live.js';
import { command, useLack } from '../state/store.js';
import { countOf } from '../values/format.js';
import { StepMany } from './step-many.js';

interface Props {
  label: string;
  hint: string;
  lack: string | undefined;
  run(game: Game): Promise<unknown>;
  children: ReactNode;
}

function Control({ label, hint, lack, run, children }: Props) {
  return (
    <button
      type="button"
      className="button"
      aria-label={label}
      title={lack ?? hint}
      disabled={lack !== undefined}
      onClick={() => command(run)}
    >
      {children}
    </button>
  );
}

/** In the past, going forward goes through what was recorded and loses nothing. Only resuming or editing there does. */
export function PlaybackControls() {
  const [cannotRun, cannotRewind] = [useLack('schedule'), useLack('rewind')];
  const halted = useLive(({ status }) => status?.paused === true && !status.stepping);
  const behind = useLive(({ status }) => status?.past?.frames);
  const isPast = behind !== undefined;
  const Icon = halted ? Play : Pause;
  const dropped = behind && behind < 1000 ? countOf(behind, 'frame') : 'what follows';
  const forward = isPast ? cannotRewind : cannotRun;
  return (
    <div className="toolbar-group">
      <Control
        label="Back one frame"
        hint="Go back to the end of the frame before"
        lack={cannotRewind}
        run={(game) => game.seekBy(-1)}
      >
        <ChevronLeft size={13} /> Frame
      </Control>
      <Control
        label="Back one system"
        hint="Go back one system"
        lack={cannotRewind}
        run={(game) => game.seekBy(-1, 'system')}
      >
        <ChevronLeft size={13} /> System
      </Control>
      <button
        type="button"
        className={halted && !cannotRun ? 'button run primary' : 'button run'}
        title={cannotRun}
        disabled={cannotRun !== undefined}
        onClick={() => command((game) => (halted ? game.resume() : game.pause()))}
      >
        <Icon size={12} fill="currentColor" />{' '}
        {!halted ? 'Pause' : isPast && !cannotRun ? `Resume, drop ${dropped}` : 'Resume'}
      </button>
      <Control
        label="Step one system"
        hint={isPast ? 'Go forward one recorded system' : 'Run the next system'}
        lack={forward}
        run={(game) => (isPast ? game.seekBy(1, 'system') : game.stepSystem())}
      >
        System <ChevronRight size={13} />
      </Control>
      <Control
        label="Step one frame"
        hint={isPast ? 'Go forward one recorded frame' : 'Run to the end of a frame'}
        lack={forward}
        run={(game) => (isPast ? game.seekBy(1) : game.step())}
      >
        Frame <ChevronRight size={13} />
      </Control>
      <div className="toolbar-slot">
        {isPast ? (
          <Control
            label="Back to the present"
            hint="Go to the newest moment. Nothing is lost."
            lack={cannotRewind}
            run={(game) => game.seek('now')}
          >
            Present <SkipForward size={12} />
          </Control>
        ) : (
          <StepMany lack={cannotRun} />
        )}
      </div>
    </div>
  );
}

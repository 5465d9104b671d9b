import { ChevronLeft, ChevronRight, Pause, Play, SkipForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { goToPresent, stepBack, stepForward, togglePause } from '../../state/actions/playback.js';
import { useLive } from '../../state/live.js';
import { useWhyUnsupported } from '../../state/store.js';
import { countOf } from '../../values/format.js';
import { StepMany } from './step-many.js';

interface Props {
  label: string;
  hint: string;
  lack: string | undefined;
  run(): void;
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
      onClick={run}
    >
      {children}
    </button>
  );
}

export function PlaybackControls() {
  const [cannotRun, cannotRewind] = [useWhyUnsupported('schedule'), useWhyUnsupported('seek')];
  const halted = useLive(({ status }) => status?.paused === true && !status.stepping);
  const behind = useLive(({ status }) => status?.past?.frames);
  const onlyLooking = useLive(({ status }) => status?.past?.onlyLooking !== undefined);
  const isPast = behind !== undefined;
  const Icon = halted ? Play : Pause;
  const dropped = behind && behind < 1000 ? countOf(behind, 'frame') : 'what follows';
  const cannotGoOn = isPast ? cannotRewind : cannotRun;
  return (
    <div className="toolbar-group">
      <Control
        label="Back one frame"
        hint="Go back to the end of the frame before"
        lack={cannotRewind}
        run={() => stepBack('frame')}
      >
        <ChevronLeft size={13} /> Frame
      </Control>
      <Control label="Back one system" hint="Go back one system" lack={cannotRewind} run={() => stepBack('system')}>
        <ChevronLeft size={13} /> System
      </Control>
      <button
        type="button"
        className={halted && !cannotRun ? 'button run primary' : 'button run'}
        title={cannotRun}
        disabled={cannotRun !== undefined}
        onClick={togglePause}
      >
        <Icon size={12} fill="currentColor" />{' '}
        {!halted
          ? 'Pause'
          : onlyLooking
            ? 'Resume in the present'
            : isPast && !cannotRun
              ? `Resume, drop ${dropped}`
              : 'Resume'}
      </button>
      <Control
        label="Step one system"
        hint={isPast ? 'Go forward one recorded system' : 'Run the next system'}
        lack={cannotGoOn}
        run={() => stepForward('system')}
      >
        System <ChevronRight size={13} />
      </Control>
      <Control
        label="Step one frame"
        hint={isPast ? 'Go forward one recorded frame' : 'Run to the end of a frame'}
        lack={cannotGoOn}
        run={() => stepForward('frame')}
      >
        Frame <ChevronRight size={13} />
      </Control>
      <div className="toolbar-slot">
        {isPast ? (
          <Control
            label="Back to the present"
            hint="Go to the newest moment. Nothing is lost."
            lack={cannotRewind}
            run={goToPresent}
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

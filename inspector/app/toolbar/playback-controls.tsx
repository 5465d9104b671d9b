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
  whyDisabled: string | undefined;
  run(): void;
  children: ReactNode;
}

function Control({ label, hint, whyDisabled, run, children }: Props) {
  return (
    <button
      type="button"
      className="button"
      aria-label={label}
      title={whyDisabled ?? hint}
      disabled={whyDisabled !== undefined}
      onClick={run}
    >
      {children}
    </button>
  );
}

export function PlaybackControls() {
  const [whyNoRunning, whyNoRewinding] = [useWhyUnsupported('schedule'), useWhyUnsupported('seek')];
  const isPaused = useLive(({ status }) => status?.paused === true && !status.stepping);
  const framesBehind = useLive(({ status }) => status?.past?.frames);
  const onlyLooking = useLive(({ status }) => status?.past?.onlyLooking !== undefined);
  const isPast = framesBehind !== undefined;
  const Icon = isPaused ? Play : Pause;
  const dropped = framesBehind && framesBehind < 1000 ? countOf(framesBehind, 'frame') : 'what follows';
  const whyNoStepping = isPast ? whyNoRewinding : whyNoRunning;
  return (
    <div className="toolbar-group">
      <Control
        label="Back one frame"
        hint="Go back to the end of the frame before"
        whyDisabled={whyNoRewinding}
        run={() => stepBack('frame')}
      >
        <ChevronLeft size={13} /> Frame
      </Control>
      <Control
        label="Back one system"
        hint="Go back one system"
        whyDisabled={whyNoRewinding}
        run={() => stepBack('system')}
      >
        <ChevronLeft size={13} /> System
      </Control>
      <button
        type="button"
        className={isPaused && !whyNoRunning ? 'button run primary' : 'button run'}
        title={whyNoRunning}
        disabled={whyNoRunning !== undefined}
        onClick={togglePause}
      >
        <Icon size={12} fill="currentColor" />{' '}
        {!isPaused
          ? 'Pause'
          : onlyLooking
            ? 'Resume in the present'
            : isPast && !whyNoRunning
              ? `Resume, drop ${dropped}`
              : 'Resume'}
      </button>
      <Control
        label="Step one system"
        hint={isPast ? 'Go forward one recorded system' : 'Run the next system'}
        whyDisabled={whyNoStepping}
        run={() => stepForward('system')}
      >
        System <ChevronRight size={13} />
      </Control>
      <Control
        label="Step one frame"
        hint={isPast ? 'Go forward one recorded frame' : 'Run to the end of a frame'}
        whyDisabled={whyNoStepping}
        run={() => stepForward('frame')}
      >
        Frame <ChevronRight size={13} />
      </Control>
      <div className="toolbar-slot">
        {isPast ? (
          <Control
            label="Back to the present"
            hint="Go to the newest moment. Nothing is lost."
            whyDisabled={whyNoRewinding}
            run={goToPresent}
          >
            Present <SkipForward size={12} />
          </Control>
        ) : (
          <StepMany whyDisabled={whyNoRunning} />
        )}
      </div>
    </div>
  );
}

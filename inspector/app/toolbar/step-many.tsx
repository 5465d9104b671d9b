import { ChevronsRight } from 'lucide-react';
import { type FormEvent, useId, useState } from 'react';
import { parseNumber } from '../../../bridge/client/parse.js';
import { LIMITS } from '../../../bridge/protocol/constants.js';
import { runCommand } from '../../state/actions/commands.js';
import { useLive } from '../../state/live.js';
import { runTask } from '../../state/tasks.js';
import { countOf, formatCount } from '../../values/format.js';

function parseFrames(text: string): number {
  const frames = parseNumber(text);
  if (Number.isInteger(frames) && frames >= 1 && frames <= LIMITS.steps) return frames;
  throw new Error(`A step is a whole number of frames from 1 to ${formatCount(LIMITS.steps)}.`);
}

export function StepMany({ whyDisabled }: { whyDisabled: string | undefined }) {
  const [text, setText] = useState('10');
  const [fault, setFault] = useState<string>();
  const faultId = useId();
  const submit = (event: FormEvent) => {
    event.preventDefault();
    try {
      const frames = parseFrames(text);
      runTask(`Stepping ${countOf(frames, 'frame')}`, async (game, { signal, onProgress }) => {
        const start = useLive.getState().status?.frame ?? 0;
        const stop = useLive.subscribe(({ status }) => status && onProgress((status.frame - start) / frames));
        signal.onabort = () => runCommand((live) => live.pause());
        await game.step(frames).finally(stop);
      });
    } catch (error) {
      setFault((error as Error).message);
    }
  };
  return (
    <form className="step-many" onSubmit={submit}>
      <input
        className="text-box mono"
        aria-label="Frames to step"
        aria-invalid={fault !== undefined}
        aria-describedby={fault && faultId}
        inputMode="numeric"
        value={text}
        disabled={whyDisabled !== undefined}
        onChange={({ target }) => {
          setText(target.value);
          setFault(undefined);
        }}
      />
      <button
        type="submit"
        className="button"
        aria-label="Step frames"
        title={whyDisabled ?? 'Run this many frames'}
        disabled={whyDisabled !== undefined}
      >
        Frames <ChevronsRight size={13} />
      </button>
      {fault && (
        <p id={faultId} className="fault" role="alert">
          {fault}
        </p>
      )}
    </form>
  );
}

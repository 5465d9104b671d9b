import { runCommand } from '../../state/actions/commands.js';
import { useWhyUnsupported } from '../../state/store.js';
import { formatCount } from '../../values/format.js';

/** A frame's number, which takes the world to `moment`, or else to the end of that frame. */
export function FrameLink({ frame, moment }: { frame: number; moment?: number }) {
  const whyDisabled = useWhyUnsupported('seek');
  const go = () =>
    runCommand((game) =>
      game.seek(moment === undefined ? { frame, nearest: true, orLook: true } : { moment, orLook: true }),
    );
  return (
    <button
      type="button"
      className="link mono figure"
      title={whyDisabled ?? `Go to frame ${formatCount(frame)}`}
      disabled={whyDisabled !== undefined}
      onClick={go}
    >
      {formatCount(frame)}
    </button>
  );
}

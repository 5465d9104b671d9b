import { selectSystem } from '../state/actions/selection.js';
import { useLive } from '../state/live.js';
import { FrameLink } from '../widgets/links/frame-link.js';
import { SystemName } from '../widgets/system-name.js';

/** Says which system threw, for as long as the game is paused for it. */
export function StopBanner() {
  const stop = useLive(({ status }) => status?.stop);
  if (stop?.kind !== 'error') return null;
  return (
    <div className="stop-banner" role="alert">
      <button type="button" className="link" onClick={() => selectSystem(stop.systemId ?? '')}>
        <SystemName id={stop.systemId} name={stop.system ?? ''} />
      </button>{' '}
      threw in frame <FrameLink frame={stop.frame} />: <strong>{stop.label}</strong>
      {stop.stack && (
        <details open>
          <summary>Stack</summary>
          <pre className="mono">{stop.stack}</pre>
        </details>
      )}
    </div>
  );
}

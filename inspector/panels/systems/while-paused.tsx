import type { SystemInfo } from '../../../bridge/client/index.js';
import { Switch } from '../../widgets/switch.js';
import { useWhilePausedModel } from './use-systems-model.js';

/** The switch for a system of which Tickscope has guessed whether it runs while the game is paused. */
export function WhilePaused({ system }: { system: SystemInfo }) {
  const { always, alwaysIsChosen } = system;
  const { whyNoControl, choose } = useWhilePausedModel(system);
  return (
    <div className="while-paused">
      <Switch label="Runs while paused" on={always} whyDisabled={whyNoControl} toggle={() => choose(!always)} />
      <span>Runs while paused</span>
      <p className="muted">
        {alwaysIsChosen ? 'Your choice, which is remembered.' : "Tickscope's guess."} Keep it on for drawing and the
        camera, and off for the game's rules.
      </p>
      {alwaysIsChosen && whyNoControl === undefined && (
        <button type="button" className="link" onClick={() => choose(null)}>
          Go back to the guess
        </button>
      )}
    </div>
  );
}

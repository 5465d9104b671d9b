import { Empty } from '../../widgets/empty.js';
import { useNoSystemsModel } from './use-systems-model.js';

/** Says why the Systems panel is empty, and where the remedy is. */
export function NoSystems() {
  const { wereLookedFor, isMissing, whyNoControl, showFound } = useNoSystemsModel();
  const otherwise = wereLookedFor
    ? 'They show here once they have run.'
    : (whyNoControl ?? 'Add one with `world.system()`.');
  if (!isMissing) return <Empty title="No systems">{otherwise}</Empty>;
  const action = (
    <button type="button" className="button" onClick={showFound}>
      See what is missing
    </button>
  );
  return (
    <Empty title="No systems" action={action}>
      None has been found in the game so far. The Found panel says why, and what to add.
    </Empty>
  );
}

import { useEffect, useState } from 'react';
import type { TickscopeError } from '../../bridge/client/index.js';
import type { Result } from '../../bridge/client/results.js';
import type { ViewInput, ViewName } from '../../bridge/protocol/views.js';
import { useGame } from './store.js';

export interface ViewState<Name extends ViewName> {
  /** The latest result. It is kept after an error or a change of parameters, so that nothing flickers. */
  data?: Result<Name>;
  /** The parameters that `data` answers. */
  params?: ViewInput<Name>;
  /** Set if the latest update was an error. */
  error?: TickscopeError;
}

/** Subscribes to a view of the current world while the component is mounted. With null parameters it does not. */
export function useView<Name extends ViewName>(name: Name, params: ViewInput<Name> | null): ViewState<Name> {
  const game = useGame();
  const key = JSON.stringify(params);
  const [state, setView] = useState<ViewState<Name>>({});
  useEffect(() => {
    const requested: ViewInput<Name> | null = JSON.parse(key);
    if (requested === null) {
      setView({});
      return undefined;
    }
    return game?.subscribe(
      name,
      requested,
      (data) => setView({ data, params: requested }),
      (error) => setView((before) => ({ ...before, error })),
    );
  }, [game, name, key]);
  return state;
}

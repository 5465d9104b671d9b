import { useEffect, useState } from 'react';
import type { TickscopeError } from '../../bridge/client/index.js';
import type { Result } from '../../bridge/client/results.js';
import type { ViewInput, ViewName } from '../../bridge/protocol/views.js';
import { useGame } from './store.js';

export interface ViewState<Name extends ViewName> {
  /** The latest result. It outlasts an error or a change of parameters, so that nothing flickers. */
  data?: Result<Name>;
  /** The parameters that `data` answers. */
  params?: ViewInput<Name>;
  /** What the latest update said instead of a result. */
  error?: TickscopeError;
}

/** Follows a view of the world on show while the component is mounted. Null parameters follow nothing. */
export function useView<Name extends ViewName>(name: Name, params: ViewInput<Name> | null): ViewState<Name> {
  const game = useGame();
  const key = JSON.stringify(params);
  const [state, setState] = useState<ViewState<Name>>({});
  useEffect(() => {
    const asked: ViewInput<Name> | null = JSON.parse(key);
    if (asked === null) {
      setState({});
      return undefined;
    }
    return game?.subscribe(
      name,
      asked,
      (data) => setState({ data, params: asked }),
      (error) => setState((before) => ({ ...before, error })),
    );
  }, [game, name, key]);
  return state;
}

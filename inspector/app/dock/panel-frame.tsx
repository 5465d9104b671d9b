import type { IDockviewPanelProps } from 'dockview-react';
import { Component, type ComponentType, type ReactNode, useCallback, useSyncExternalStore } from 'react';
import { useGame, useWhyUnsupported } from '../../state/store.js';
import { useListAsVisible } from '../../state/visible.js';
import { Empty } from '../../widgets/empty.js';

/** Keeps one panel's failure from taking the others down. */
class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    const { error } = this.state;
    if (error === undefined) return this.props.children;
    const retry = (
      <button type="button" className="button" onClick={() => this.setState({ error: undefined })}>
        Try again
      </button>
    );
    return (
      <Empty title="This panel failed" action={retry}>
        {error.message}
      </Empty>
    );
  }
}

function useIsVisible(api: IDockviewPanelProps['api']): boolean {
  const subscribe = useCallback(
    (changed: () => void) => {
      const subscription = api.onDidVisibilityChange(changed);
      return () => subscription.dispose();
    },
    [api],
  );
  return useSyncExternalStore(subscribe, () => api.isVisible);
}

/** Wraps a panel that needs no world. It stays mounted when a game restarts. */
export function plainPanel(Panel: ComponentType) {
  return function PlainPanel({ api }: IDockviewPanelProps) {
    useListAsVisible('panels', useIsVisible(api) ? api.id : undefined);
    return (
      <div className="panel-frame" data-panel={api.id}>
        <ErrorBoundary>
          <Panel />
        </ErrorBoundary>
      </div>
    );
  };
}

/**
 * Wraps a panel that shows a world. It is mounted again for each run of a game, so that nothing of an old run is shown
 * as live. It is unmounted while hidden, so that it costs the game nothing.
 */
export function worldPanel(Panel: ComponentType, placeholder: ReactNode, needs?: 'history') {
  return function WorldPanel({ api }: IDockviewPanelProps) {
    const game = useGame();
    const whyUnsupported = useWhyUnsupported(needs ?? 'edit');
    const isVisible = useIsVisible(api);
    useListAsVisible('panels', isVisible ? api.id : undefined);
    if (!isVisible) return null;
    if (game === undefined) return placeholder;
    if (needs && whyUnsupported !== undefined) return <Empty>{whyUnsupported}</Empty>;
    return (
      <div className="panel-frame" data-panel={api.id}>
        <ErrorBoundary key={game.info.id}>
          <Panel />
        </ErrorBoundary>
      </div>
    );
  };
}

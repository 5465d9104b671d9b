import { useEffect, useState } from 'react';
import { command, notify, selectEntity, useGame, useLack, useStore } from '../../state/store.js';

/** Takes the world to the first recorded moment at which the query matched. A second click gives a long search up. */
function FindFirst({ usable }: { usable: boolean }) {
  const game = useGame();
  const lack = useLack('rewind');
  const [query, setQuery] = useState<string>();
  useEffect(() => {
    if (query === undefined) return undefined;
    const end = (error?: unknown) => {
      setQuery(undefined);
      if (error) notify(error);
    };
    return game?.subscribe(
      'firstMatch',
      { query },
      (found) => {
        end(found ? undefined : new Error('Nothing in history matches that query.'));
        if (found === null) return;
        command(async (live) => {
          await live.seek({ moment: found.moment });
          selectEntity(found.entity);
          if (found.oldest) notify(new Error('It matched already when history begins.'));
        });
      },
      end,
    );
  }, [game, query]);
  const searching = query !== undefined;
  return (
    <button
      type="button"
      className="button"
      title={lack ?? 'Go to the first recorded moment at which the query matched'}
      disabled={!searching && (!usable || lack !== undefined)}
      onClick={() => setQuery(searching ? undefined : useStore.getState().query)}
    >
      {searching ? 'Stop search' : 'Find first'}
    </button>
  );
}

export function QueryActions({ usable }: { usable: boolean }) {
  const lack = useLack('schedule');
  const breakWhenTrue = () =>
    command(async (game) => {
      useStore.setState({ reveal: { panel: 'breakpoints' } });
      await game.breakWhen(useStore.getState().query);
    });
  return (
    <>
      <button
        type="button"
        className="button"
        title={lack ?? 'Pause when an entity starts to match'}
        disabled={!usable || lack !== undefined}
        onClick={breakWhenTrue}
      >
        Break when true
      </button>
      <FindFirst usable={usable} />
    </>
  );
}

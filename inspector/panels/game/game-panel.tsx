import './game-panel.css';
import { ExternalLink, RotateCw, X } from 'lucide-react';
import { type FormEvent, type KeyboardEvent, type MouseEvent, useCallback, useState } from 'react';
import { runCommand } from '../../state/actions/commands.js';
import {
  closeGamePage,
  popOutGamePage,
  reloadGamePage,
  setPicking,
  showGamePage,
} from '../../state/actions/game-page.js';
import { selectEntity } from '../../state/actions/selection.js';
import { addSource } from '../../state/connections.js';
import { DEMO_PAGE } from '../../state/site.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { followPage, resolvePage } from './game-page.js';

const stopPicking = ({ key }: KeyboardEvent) => key === 'Escape' && setPicking(false);

function Frame({ href, origin }: { href: string; origin: string }) {
  const attach = useCallback(
    (frame: HTMLIFrameElement) => {
      const stops = [followPage(frame), addSource({ window: frame.contentWindow as Window, origin })];
      return () => {
        for (const stop of stops) stop();
      };
    },
    [origin],
  );
  const picking = useStore((state) => state.isPicking);
  const lack = useWhyUnsupported('pick');
  const pick = ({ nativeEvent: { offsetX, offsetY }, detail, currentTarget }: MouseEvent<HTMLElement>) =>
    runCommand(async (game) => {
      // From the keyboard there is no point, so the centre stands in for one.
      const id = await (detail === 0
        ? game.pick(currentTarget.offsetWidth / 2, currentTarget.offsetHeight / 2)
        : game.pick(offsetX, offsetY));
      if (id !== null) selectEntity(id);
    });
  return (
    <>
      <iframe ref={attach} className="game-frame" title="Game" src={href} />
      {picking && lack === undefined && (
        <button
          type="button"
          className="pick-layer"
          aria-label="Select what is here"
          onClick={pick}
          onKeyDown={stopPicking}
        />
      )}
    </>
  );
}

function Chooser({ refused }: { refused: string }) {
  const [address, setAddress] = useState(refused);
  const submit = (event: FormEvent) => {
    event.preventDefault();
    showGamePage(address.trim());
  };
  const form = (
    <>
      <form className="game-chooser" onSubmit={submit}>
        <input
          className="text-box mono"
          aria-label="Address of the game's page"
          aria-invalid={refused !== ''}
          placeholder="http://localhost:5173"
          value={address}
          onChange={({ target }) => setAddress(target.value)}
        />
        <button type="submit" className="button">
          Show
        </button>
        <span className="muted">or</span>
        <button type="button" className="button" onClick={() => showGamePage(DEMO_PAGE)}>
          Run the demos
        </button>
      </form>
      {refused && (
        <span className="fault" role="alert">
          Only a game's page on localhost or 127.0.0.1 can be shown here.
        </span>
      )}
    </>
  );
  return <Empty action={form}>Show a browser game here, beside its entities.</Empty>;
}

export function GamePanel() {
  const page = useStore((state) => state.gamePage);
  const loads = useStore((state) => state.pageLoads);
  const popup = useStore((state) => state.popup);
  const url = page ? resolvePage(page) : undefined;
  if (url === undefined) return <Chooser refused={page} />;
  if (popup === undefined) return <Frame key={`${loads} ${url}`} href={url.href} origin={url.origin} />;
  const back = (
    <button type="button" className="button" onClick={() => popup.close()}>
      Bring it back
    </button>
  );
  return <Empty action={back}>The game is running in its own window.</Empty>;
}

/** The buttons beside the panel's tab. */
export function GameActions() {
  const page = useStore((state) => state.gamePage);
  const lack = useWhyUnsupported('pick');
  const picking = useStore((state) => state.isPicking);
  const poppedOut = useStore(({ popup }) => popup !== undefined);
  const url = page ? resolvePage(page) : undefined;
  if (url === undefined || poppedOut) return null;
  const actions = [
    { label: 'Reload the game', Icon: RotateCw, run: reloadGamePage },
    { label: 'Restart the game in its own window', Icon: ExternalLink, run: () => popOutGamePage(url) },
    { label: 'Close the game', Icon: X, run: closeGamePage },
  ];
  return (
    <div className="game-actions">
      <button
        type="button"
        className="pick"
        aria-pressed={picking}
        title={lack ?? 'While this is on, a click in the game selects an entity'}
        disabled={lack !== undefined}
        onClick={() => setPicking(!picking)}
        onKeyDown={stopPicking}
      >
        Pick entity
      </button>
      {actions.map(({ label, Icon, run }) => (
        <IconButton key={label} label={label} icon={Icon} onClick={run} />
      ))}
    </div>
  );
}

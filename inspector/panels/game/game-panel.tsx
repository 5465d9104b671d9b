import './game-panel.css';
import { ExternalLink, RotateCw, X } from 'lucide-react';
import { type FormEvent, type MouseEvent, useState } from 'react';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import type { GameModel } from './use-game-model.js';
import { useGameActionsModel, useGameIframeModel, useGameModel } from './use-game-model.js';

function GameIframe({ href, origin }: { href: string; origin: string }) {
  const { connect, isPicking, pickAt, stopPickingOnEscape } = useGameIframeModel(origin);
  // A click made with the keyboard has no point, so the centre is used.
  const pick = ({ nativeEvent: { offsetX, offsetY }, detail, currentTarget }: MouseEvent<HTMLElement>) =>
    detail === 0 ? pickAt(currentTarget.offsetWidth / 2, currentTarget.offsetHeight / 2) : pickAt(offsetX, offsetY);
  return (
    <>
      <iframe ref={connect} className="game-frame" title="Game" src={href} />
      {isPicking && (
        <button
          type="button"
          className="pick-layer"
          aria-label="Select what is here"
          onClick={pick}
          onKeyDown={stopPickingOnEscape}
        />
      )}
    </>
  );
}

/** Asks for the address of a game's page. It is also shown, with an error, for an address that cannot be embedded. */
function PageChooser({ model: { page: refused, showGamePage, showDemos, showExample } }: { model: GameModel }) {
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
        <button type="button" className="button" onClick={showDemos}>
          Run the demos
        </button>
        {showExample && (
          <button type="button" className="button" onClick={showExample}>
            Run an example game
          </button>
        )}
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
  const model = useGameModel();
  const { url, loads, popup } = model;
  if (url === undefined) return <PageChooser model={model} />;
  if (popup === undefined) return <GameIframe key={`${loads} ${url}`} href={url.href} origin={url.origin} />;
  const back = (
    <button type="button" className="button" onClick={() => popup.close()}>
      Bring it back
    </button>
  );
  return <Empty action={back}>The game is running in its own window.</Empty>;
}

/** The buttons beside the panel's tab. */
export function GameActions() {
  const model = useGameActionsModel();
  const { isPicking, whyNoPicking, otherGame } = model;
  if (!model.isEmbedded) return null;
  const actions = [
    { label: 'Reload the game', Icon: RotateCw, run: model.reloadGamePage },
    { label: 'Restart the game in its own window', Icon: ExternalLink, run: model.popOut },
    { label: 'Close the game', Icon: X, run: model.closeGamePage },
  ];
  return (
    <div className="game-actions">
      {otherGame && (
        <button type="button" className="link other-game" onClick={otherGame.show}>
          {otherGame.label}
        </button>
      )}
      <button
        type="button"
        className="pick"
        aria-pressed={isPicking}
        title={whyNoPicking ?? 'While this is on, a click in the game selects an entity'}
        disabled={whyNoPicking !== undefined}
        onClick={model.togglePicking}
        onKeyDown={model.stopPickingOnEscape}
      >
        Pick entity
      </button>
      {actions.map(({ label, Icon, run }) => (
        <IconButton key={label} label={label} icon={Icon} onClick={run} />
      ))}
    </div>
  );
}

import { describeValue, TickscopeError } from '../../from-runtime.js';
import { PROTOCOL_VERSION } from '../../protocol/constants.js';
import { type GameMessage, parseGameMessage, type ViewerMessage } from '../../protocol/messages.js';
import { type Dial, Link } from '../../transport/link.js';
import { type Port, portTransport } from '../../transport/post-message.js';
import { viewerWindows } from '../../transport/viewer-windows.js';

export interface RelayOptions {
  /** Origins, besides the page's own, whose pages may inspect the worlds when they embed this one or open it as a popup. */
  allowOrigins?: readonly string[];
}

function read(text: string): GameMessage | undefined {
  try {
    return parseGameMessage(text);
  } catch {
    // The viewer gets the text all the same, and is the one that can report it.
    return undefined;
  }
}

/** Joins the worlds behind a port to one viewer's window, until the returned function is called. */
function join(port: Port, dialViewer: Dial): () => void {
  const worlds = new Set<string>();
  let game: Link | undefined;
  const tellViewer = (message: GameMessage) => viewer.send(JSON.stringify(message));
  const tellGame = (message: ViewerMessage) => game?.send(JSON.stringify(message));

  // The viewer's window may carry the page's own worlds too, and then stays open. So each world has to say that it is gone.
  const withdrawWorlds = () => {
    for (const world of worlds) tellViewer({ type: 'bye', world });
    worlds.clear();
  };
  const passToViewer = (text: string) => {
    const message = read(text);
    if (message?.type === 'announce') worlds.add(message.info.id);
    else if (message?.type === 'bye') worlds.delete(message.world);
    viewer.send(text);
  };
  const viewer = new Link(dialViewer, {
    opened: () => {
      game = new Link(() => portTransport(port), {
        // The worlds may have announced themselves before anything listened.
        opened: () => tellGame({ type: 'hello', protocol: PROTOCOL_VERSION }),
        message: passToViewer,
        lost: withdrawWorlds,
      });
    },
    message: (text) => game?.send(text),
    // Closing the port's end is how the worlds learn that their viewer has gone.
    lost: () => game?.close(),
  });
  return () => {
    withdrawWorlds();
    game?.close();
    viewer.close();
  };
}

/**
 * In a page, passes the worlds that a worker inspects with `port: self` on to the window that embeds or opened the
 * page. Returns the function that takes them away again, which is to be called before the worker is terminated.
 */
export function relayWorlds(port: Port, { allowOrigins = [] }: RelayOptions = {}): () => void {
  // A window is refused, since messages from a port are trusted without a check of their origin.
  if (typeof port !== 'object' || port === null || 'window' in port || typeof port.postMessage !== 'function') {
    throw new TickscopeError('bad-argument', `relayWorlds() takes a worker or a port, not ${describeValue(port)}.`);
  }
  const stops = viewerWindows(allowOrigins).map((dial) => join(port, dial));
  return () => {
    for (const stop of stops.splice(0)) stop();
  };
}

import { DEFAULT_PORT, GAME_PATH } from '../../../bridge/protocol/constants.js';
import { hostPage } from '../../state/connections.js';
import { isStaticSite } from '../../state/site.js';
import { useStore } from '../../state/store.js';
import { Empty } from '../../widgets/empty.js';

const isDefaultHub = location.port === String(DEFAULT_PORT) || location.pathname.includes('/__tickscope/');
const options = isDefaultHub ? '' : `, { url: 'ws://${location.host}${GAME_PATH}' }`;
const SNIPPET = `import { inspect } from 'tickscope/agent';\ninspect(world${options});`;

/** Says why there is nothing to show, and what to do about it. */
export function NoWorld() {
  const fault = useStore((state) => state.fault);
  const awaited = useStore((state) => state.choice?.name);
  const others = useStore((state) => state.worlds.length > 0);
  if (fault?.code === 'bad-token') return <Empty title="The hub refused this page">{fault.message}</Empty>;
  if (fault?.code === 'bad-version') return <Empty title="The versions differ">{fault.message}</Empty>;
  if (fault && fault.code !== 'bad-message') {
    return (
      <Empty title="The hub is not running">
        Start it with <code>npx tickscope</code>, and open the address that it prints.
      </Empty>
    );
  }
  if (awaited !== undefined) {
    return (
      <Empty title={`Waiting for ${awaited}`}>
        It will show here as soon as it runs{others && ', or pick another world above'}.
      </Empty>
    );
  }
  if (isStaticSite())
    return (
      <Empty title="No game is running">
        Run the demos in the Game panel, open a lesson, or drop a recording here.
      </Empty>
    );
  return (
    <Empty title="No game is connected" code={SNIPPET}>
      {hostPage
        ? "Add this to the game's page. A world in a worker shows at the address that Vite printed."
        : 'Add this to a game on this machine, in a browser or in Node. It shows here by itself. Or drop a recording here.'}
    </Empty>
  );
}

import { hostPage } from '../../state/connections.js';
import { isStaticSite } from '../../state/site.js';
import { useStore } from '../../state/store.js';
import { Empty } from '../../widgets/empty.js';
import { WaysToAttach } from './ways-to-attach.js';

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
    <Empty title="No game is connected" action={<WaysToAttach />}>
      {hostPage
        ? 'One line attaches a game. A world in a worker or in Node shows at the address that Vite printed.'
        : 'One line attaches a game on this machine, with no change to its code. Or drop a recording here.'}
    </Empty>
  );
}

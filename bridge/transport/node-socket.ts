// The `browser` field of package.json replaces this file with `node-socket.browser.ts`. Otherwise the dynamic import
// would split a browser's bundle in two, which Vite 4 to 7 refuse for a worker.
import type { WebSocket } from 'ws';

export type NodeSocketClass = typeof WebSocket;

async function load(): Promise<NodeSocketClass> {
  try {
    return (await import('ws')).default;
  } catch {
    // Bundled into an ES module, ws cannot require Node's own modules. The installed copy can.
    const { createRequire } = process.getBuiltinModule('node:module');
    return createRequire(process.argv[1] ?? `${process.cwd()}/`)('ws');
  }
}

let loading: Promise<NodeSocketClass | undefined> | undefined;

/** The `ws` package's WebSocket, since Node 20 has none of its own. Undefined if it cannot be loaded. */
export function loadNodeSocket(): Promise<NodeSocketClass | undefined> {
  // Tools that resolve packages as a browser would, such as Jest with jsdom, give a stub that only throws.
  loading ??= load().then(
    (found) => (found.OPEN === undefined ? undefined : found),
    () => undefined,
  );
  return loading;
}

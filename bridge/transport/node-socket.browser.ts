/** What `node-socket.ts` is in a bundle for browsers. */
export const loadNodeSocket = async () => undefined;

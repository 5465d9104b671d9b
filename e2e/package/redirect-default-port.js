// A preload, for `node --import <this file's URL>?to=<port>`. What listens on or connects to the default port uses that
// one instead, so a test neither needs 8425 to be free nor reaches a hub that its developer has running there.
import { Server, Socket } from 'node:net';

const target = Number(new URL(import.meta.url).searchParams.get('to'));
const redirected = (port) => (Number(port) === 8425 ? target : port);

const { listen } = Server.prototype;
Server.prototype.listen = function (port, ...rest) {
  // Another number means that the default has changed.
  if (port !== 8425 && port !== 0) throw new Error(`Expected the default port or 0, not ${JSON.stringify(port)}.`);
  return listen.call(this, redirected(port), ...rest);
};

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  // `net.connect` passes its arguments on as one array.
  const [options] = args.flat();
  options.port = redirected(options.port);
  return connect.apply(this, args);
};

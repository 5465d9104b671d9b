import { createTransport, type Listener, type Transport } from './transport.js';

/** Two transports joined to each other within one program. */
export function memoryTransports(): [Transport, Transport] {
  const ends: Listener[] = [];
  const end = (other: number) =>
    createTransport((incoming) => {
      ends.push(incoming);
      return {
        send: (text) => queueMicrotask(() => ends[other].message(text)),
        release: (how) => how && queueMicrotask(() => ends[other].closed(how)),
      };
    });
  return [end(1), end(0)];
}

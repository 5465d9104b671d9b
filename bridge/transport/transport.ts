import { Listeners } from '../from-runtime.js';

/** Why the other end went away, where it said. */
export interface Closed {
  readonly code?: number;
  readonly reason?: string;
}

export interface Listener {
  message(text: string): void;
  /** Called once, when the other end goes away. It is not called for this end's own `close`. */
  closed(how: Closed): void;
}

/** Carries text to the other end, whole and in order, and never within the call that sent it. */
export interface Transport {
  /** Dropped once either end has closed. */
  send(text: string): void;
  /** The first listener also gets what arrived before it. Returns the function that stops listening. */
  listen(listener: Listener): () => void;
  close(how?: Closed): void;
}

/** What one kind of transport has to supply. */
export interface Medium {
  send(text: string): void;
  /** Lets go of everything. `how` is given when this end closed, and the other has to be told. */
  release(how: Closed | undefined): void;
}

/** Calls a listener, and rethrows its exception in a microtask. Thrown at once, it would stop the socket's reading for good. */
export function callIsolated(call: () => void): void {
  try {
    call();
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}

/** Builds a transport on a medium. `open` is handed the listener to which the medium reports what it receives. */
export function createTransport(open: (incoming: Listener) => Medium): Transport {
  const listeners = new Listeners<Listener>();
  let early: ((listener: Listener) => void)[] | undefined = [];
  let ended = false;
  let closedHere = false;

  const deliver = (event: (listener: Listener) => void) => {
    if (early) early.push(event);
    else if (!closedHere)
      for (const entry of listeners.entries) if (entry.active) callIsolated(() => event(entry.value));
  };
  const end = (how: Closed | undefined) => {
    if (ended) return false;
    ended = true;
    medium.release(how);
    return true;
  };
  const medium = open({
    message: (text) => {
      if (!ended) deliver((listener) => listener.message(text));
    },
    closed: (how) => {
      if (end(undefined)) deliver((listener) => listener.closed(how));
    },
  });

  return {
    send: (text) => {
      if (!ended) medium.send(text);
    },
    listen: (listener) => {
      if (early?.length === 0) early = undefined;
      if (early) {
        queueMicrotask(() => {
          const waiting = early ?? [];
          early = undefined;
          waiting.forEach(deliver);
        });
      }
      return listeners.add(listener);
    },
    close: (how = {}) => {
      closedHere = true;
      end(how);
    },
  };
}

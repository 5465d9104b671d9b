import { fromTagged } from '../from-runtime.js';
import { RemoteValue } from './remote-value.js';

/** The reverse of `encodeValue`. With `exact`, a summary is refused instead of becoming a `RemoteValue`. */
export function decodeValue(wire: unknown, exact = false): unknown {
  if (exact) return fromTagged(wire);
  return fromTagged(wire, ({ $, kind, label, size }) =>
    $ === 'remote' ? new RemoteValue(String(kind), String(label), Number(size) || 0) : undefined,
  );
}

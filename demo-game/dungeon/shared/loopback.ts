const LOOPBACK_HOST = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/;

/** Whether `address` is a URL of this machine, with one of `protocols`, such as `ws:`. */
export function isLoopback(address: string, ...protocols: string[]): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname } = new URL(address);
  return protocols.includes(protocol) && LOOPBACK_HOST.test(hostname);
}

/** The WebSocket address in a page's parameter, if it is given. Throws unless that is on this machine. */
export function socketParam(params: URLSearchParams, name: string): string | undefined {
  const address = params.get(name) ?? undefined;
  if (address === undefined || isLoopback(address, 'ws:')) return address;
  throw new RangeError(`The ${name} must be on this machine, such as ws://127.0.0.1:8000, not "${address}".`);
}

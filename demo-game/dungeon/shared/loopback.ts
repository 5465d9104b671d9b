const LOOPBACK_HOST = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/;

/** Whether `address` is a URL of this machine, with one of `protocols`, such as `ws:`. */
export function isLoopback(address: string, ...protocols: string[]): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname } = new URL(address);
  return protocols.includes(protocol) && LOOPBACK_HOST.test(hostname);
}

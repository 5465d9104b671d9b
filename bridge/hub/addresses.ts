import { type AddressInfo, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';

/** Listening on one of these lets no other machine in. */
export const PRIVATE_HOSTS = ['127.0.0.1', 'localhost', '::1'];

const isWildcard = (address: string) => address === '0.0.0.0' || address === '::';
const bracketed = (address: string) => (isIPv6(address) ? `[${address}]` : address);

/** The host and port by which this machine reaches one of its own servers. */
export const authorityOf = ({ address, port }: AddressInfo) =>
  `${isWildcard(address) ? '127.0.0.1' : bracketed(address)}:${port}`;

/** The hosts and ports by which other machines reach that server. */
export function networkAuthoritiesOf(bound: AddressInfo): string[] {
  if (!isWildcard(bound.address)) return PRIVATE_HOSTS.includes(bound.address) ? [] : [authorityOf(bound)];
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, family }) => !internal && family === 'IPv4')
    .map(({ address }) => `${address}:${bound.port}`);
}

/** 128 random bits in hex. It leaves `Math.random` alone, which a game may have seeded. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

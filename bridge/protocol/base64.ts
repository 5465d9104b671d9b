/** Bytes in one call of `String.fromCharCode`, which takes them as arguments. */
const BLOCK = 0x4000;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BLOCK) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + BLOCK));
  }
  return btoa(text);
}

export function fromBase64(encoded: string): Uint8Array {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

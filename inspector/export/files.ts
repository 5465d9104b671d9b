/** Hands the user a file, named after `name` with anything that a file system might mind replaced. */
export function saveFile(name: string, extension: string, parts: readonly (string | Uint8Array)[]): void {
  const href = URL.createObjectURL(new Blob(parts as BlobPart[]));
  const stem = name.replace(/\.tickscope$/, '').replace(/[^\p{L}\p{N}._-]+/gu, '-');
  Object.assign(document.createElement('a'), { href, download: `${stem}.${extension}` }).click();
  // The download needs the address for a little while yet.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Asks the user for a file, and calls `take` if one is chosen. */
export function chooseFile(accept: string, take: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.onchange = () => input.files?.[0] && take(input.files[0]);
  input.click();
}

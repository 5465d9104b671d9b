/** Downloads a file. In `name`, characters that a file system might refuse are replaced. */
export function saveFile(name: string, extension: string, parts: readonly (string | Uint8Array)[]): void {
  const href = URL.createObjectURL(new Blob(parts as BlobPart[]));
  const stem = name.replace(/\.tickscope$/, '').replace(/[^\p{L}\p{N}._-]+/gu, '-');
  Object.assign(document.createElement('a'), { href, download: `${stem}.${extension}` }).click();
  // The browser reads from the URL after the click, so it cannot be revoked at once.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Asks the user for a file, and calls `onChosen` if one is chosen. */
export function chooseFile(accept: string, onChosen: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.onchange = () => input.files?.[0] && onChosen(input.files[0]);
  input.click();
}

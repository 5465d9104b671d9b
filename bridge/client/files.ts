import { TickscopeError } from '../from-runtime.js';
import { fromBase64, toBase64 } from '../protocol/base64.js';
import type { CommandName, CommandParams, CommandResult } from '../protocol/commands.js';
import { LIMITS } from '../protocol/constants.js';

export type Send = <Name extends CommandName>(name: Name, params: CommandParams<Name>) => Promise<CommandResult<Name>>;

/** Options to follow or cancel the transfer of a file. */
export interface Transfer {
  /** Aborting it rejects the call with the code `interrupted`. */
  signal?: AbortSignal;
  /** Called with the share that has been transferred, from 0 to 1. */
  onProgress?(share: number): void;
}

function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new TickscopeError('interrupted', 'It was cancelled.');
}

/** Has the game make a file, and fetches it in parts. */
export async function download(
  send: Send,
  make: () => Promise<{ id: number; bytes: number }>,
  { signal, onProgress }: Transfer,
): Promise<Uint8Array> {
  throwIfCancelled(signal);
  // A failure to cancel shows in the call that is being cancelled.
  const cancel = () => void send('cancelFiles', {}).catch(() => {});
  signal?.addEventListener('abort', cancel);
  try {
    const { id, bytes } = await make();
    const wrongLength = new TickscopeError('bad-message', 'The game sent a file of the wrong length.');
    if (bytes > LIMITS.recordingBytes) throw wrongLength;
    const file = new Uint8Array(bytes);
    for (let offset = 0; offset < bytes; ) {
      throwIfCancelled(signal);
      const part = fromBase64(await send('getPart', { id, offset }));
      if (part.length === 0 || offset + part.length > bytes) throw wrongLength;
      file.set(part, offset);
      offset += part.length;
      onProgress?.(offset / bytes);
    }
    return file;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}

/** Sends a file to the game in parts, and gives its id there. */
export async function upload(send: Send, file: Uint8Array, { signal, onProgress }: Transfer): Promise<number> {
  if (file.length > LIMITS.worldFileBytes)
    throw new TickscopeError('too-large', `The file is over ${LIMITS.worldFileBytes / 2 ** 20} MiB.`);
  let id: number | undefined;
  for (let offset = 0; id === undefined || offset < file.length; offset += LIMITS.partBytes) {
    id = await send('putPart', { id, data: toBase64(file.subarray(offset, offset + LIMITS.partBytes)) });
    onProgress?.(Math.min(1, (offset + LIMITS.partBytes) / file.length));
    throwIfCancelled(signal);
  }
  return id;
}

import { create } from 'zustand';
import { checkRecordingSize } from '../../bridge/protocol/recording/unpack.js';
import { addSource } from '../state/connections.js';
import { command, notify, useStore } from '../state/store.js';

/** What is being done with a file at the moment. */
export const useFileWork = create<{ work: 'Opening' | 'Saving' | undefined }>(() => ({ work: undefined }));

let closeOpen: (() => void) | undefined;

async function busy(work: 'Opening' | 'Saving', run: () => Promise<void>): Promise<void> {
  useFileWork.setState({ work });
  try {
    await run();
  } finally {
    useFileWork.setState({ work: undefined });
  }
}

/** Opens a recording as one more world, in a worker. The one before it stays open unless this one proves sound. */
export async function openRecording(file: File): Promise<void> {
  let worker: Worker | undefined;
  useStore.setState({ notice: undefined });
  try {
    checkRecordingSize(file.size);
    const started = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const { port1, port2 } = new MessageChannel();
    worker = started;
    await busy(
      'Opening',
      () =>
        new Promise((resolve, reject) => {
          started.onmessage = ({ data }) => (data === null ? resolve() : reject(new Error(data)));
          started.onerror = () =>
            reject(new Error('The reader of recordings could not be started. Is the hub still running?'));
          started.postMessage({ file, port: port2 }, [port2]);
        }),
    );
    closeOpen?.();
    const remove = addSource(port1, 'recording');
    closeOpen = () => {
      remove();
      started.terminate();
    };
  } catch (error) {
    worker?.terminate();
    notify(new Error(`Cannot open ${file.name}. ${(error as Error).message}`));
  }
}

/** Downloads the history of the world on show: all of it, or the frames `from` to `to`. */
export function saveRecording(span: { from?: number; to?: number } = {}): void {
  command((game) =>
    busy('Saving', async () => {
      const href = URL.createObjectURL(new Blob([(await game.saveRecording(span)) as Uint8Array<ArrayBuffer>]));
      const name = game.info.name.replace(/\.tickscope$/, '').replace(/[^\p{L}\p{N}._-]+/gu, '-');
      Object.assign(document.createElement('a'), { href, download: `${name}.tickscope` }).click();
      // The download needs the address for a little while yet.
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    }),
  );
}

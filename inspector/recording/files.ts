import { checkRecordingSize } from '../../bridge/history/files/unpack.js';
import { LIMITS } from '../../bridge/protocol/constants.js';
import { chooseFile, saveFile } from '../export/files.js';
import { dismissNotice, showBriefly, showError } from '../state/actions/notices.js';
import { resetRunState } from '../state/actions/worlds.js';
import { addSource } from '../state/connections.js';
import { runTask, withProgress } from '../state/tasks.js';

let closeOpenRecording: (() => void) | undefined;

/** Starts a worker that serves a recording on `port`. It rejects, with the worker ended, if the file is not valid. */
function serve(file: File, port: MessagePort, signal: AbortSignal): Promise<Worker> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  return new Promise((resolve, reject) => {
    const fail = (message: string) => {
      worker.terminate();
      reject(new Error(message));
    };
    signal.onabort = () => fail('It was cancelled.');
    worker.onmessage = ({ data }) => (data === null ? resolve(worker) : fail(data));
    worker.onerror = () =>
      fail('The reader of recordings could not be started. Is the server of this page still running?');
    worker.postMessage({ file, port }, [port]);
  });
}

/** Opens a recording as one more world. It replaces the recording that is open, but only if it is valid. */
export function openRecording(file: File): void {
  dismissNotice();
  withProgress(`Opening ${file.name}`, async ({ signal }) => {
    checkRecordingSize(file.size);
    const { port1, port2 } = new MessageChannel();
    const worker = await serve(file, port2, signal);
    closeOpenRecording?.();
    const remove = addSource(port1, 'recording');
    closeOpenRecording = () => {
      remove();
      worker.terminate();
    };
  }).catch(({ message }) => showError(new Error(`Cannot open ${file.name}. ${message}`)));
}

export const openRecordingFile = () => chooseFile('.tickscope', openRecording);

/** Downloads the history of the current world: all of it, or the frames `from` to `to`. */
export const saveRecording = (span: { from?: number; to?: number } = {}) =>
  runTask('Saving the recording', async (game, progress) =>
    saveFile(game.info.name, 'tickscope', [await game.saveRecording({ ...span, ...progress })]),
  );

export const saveWorldFile = () =>
  runTask('Saving the world', async (game, progress) =>
    saveFile(game.info.name, 'json', [await game.saveWorld(progress)]),
  );

export function loadWorldFile(): void {
  chooseFile('.json', (file) =>
    runTask(`Loading ${file.name}`, async (game, progress) => {
      if (file.size > LIMITS.worldFileBytes)
        throw new Error(`${file.name} is over ${LIMITS.worldFileBytes / 2 ** 20} MiB.`);
      await game.loadWorld(new Uint8Array(await file.arrayBuffer()), progress);
      resetRunState();
      showBriefly(`Loaded ${file.name}.`);
    }),
  );
}

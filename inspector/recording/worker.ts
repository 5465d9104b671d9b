import { fromRecording, inspect } from '../../bridge/agent/index.js';
import type { Port } from '../../bridge/transport/post-message.js';

/**
 * Receives a file and a port, and serves the recording on that port. It answers with null, or with an error message.
 */
addEventListener('message', async ({ data: { file, port } }: MessageEvent<{ file: File; port: Port }>) => {
  try {
    inspect(await fromRecording(new Uint8Array(await file.arrayBuffer())), {
      name: file.name.slice(0, 200) || 'recording',
      url: false,
      port,
    });
    postMessage(null);
  } catch (error) {
    postMessage((error as Error).message);
  }
});

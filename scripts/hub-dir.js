import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// Hubs that tests start leave their files in a folder of this run's, and not in the user's. Workers inherit it.
if (process.env.TICKSCOPE_HUB_DIR === undefined) {
  const folder = mkdtempSync(join(tmpdir(), 'tickscope-hubs-'));
  process.env.TICKSCOPE_HUB_DIR = folder;
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
}

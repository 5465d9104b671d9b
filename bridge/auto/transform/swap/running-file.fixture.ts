import { transformWithOxc } from 'vite';
import { onTestFinished } from 'vitest';
import { GameModule } from '../../code/game-module.js';
import { RUNTIME_GLOBAL } from '../../facts.js';
import { PatchedModule } from '../../swap/patched-module.js';
import { transform } from '../transform.js';
import { ServedFiles, versionOf } from './served-files.js';
import { Versions } from './versions.js';

let loads = 0;

/** An address from which some JavaScript can be imported, as a module of its own each time. */
export const addressOf = (code) => `data:text/javascript;base64,${btoa(`${code}\n//${loads++}`)}`;

async function load(code, file) {
  const options = { target: 'esnext', jsx: { runtime: 'classic' } };
  return import(addressOf(file.endsWith('.js') ? code : (await transformWithOxc(code, file, options)).code));
}

/** The dev server's side for one file. `save` replaces some text, and gives the swap or the cause of a reload. */
export function serve(first, file = 'game.js') {
  const served = new ServedFiles();
  const versions = new Versions(served);
  const textOf = (text) => {
    const version = versionOf(file, text);
    return { file, text, code: transform(text, { file, version, addressOf: (name) => name }).code };
  };
  let [text, version] = [first, versionOf(file, first)];
  served.add(file, textOf(text));
  return {
    code: textOf(text).code,
    save(...edits) {
      for (let i = 0; i < edits.length; i += 2) {
        if (!text.includes(edits[i])) throw new Error(`The file has no "${edits[i]}".`);
        text = text.replace(edits[i], () => edits[i + 1]);
      }
      const swap = versions.swap(version, textOf(text));
      version = swap.plan?.facts.version ?? version;
      return swap;
    },
  };
}

/** Runs a file with no more of Tickscope than its modules. `save` swaps an edit in, or throws why it cannot. */
export async function run(text, file = 'game.js') {
  const ignore = () => {};
  const reports = [];
  const host = {
    counters: { stamp: 0, turn: 0 },
    wants: () => false,
    call: (call) => call.fn.module.invoke(call),
    runs: (fn) => reports.push(`ran ${fn.facts.name}`),
    loopScope: ignore,
    classDefined: ignore,
    made: ignore,
    ownTimer: () => reports.push('timer'),
    readClock: () => 'played time',
  };
  const modules = [];
  globalThis[RUNTIME_GLOBAL] = {
    module: (facts, accessors) => modules[modules.push(new GameModule(host, JSON.parse(facts), accessors)) - 1],
  };
  onTestFinished(() => delete globalThis[RUNTIME_GLOBAL]);
  const server = serve(text, file);
  return {
    game: await load(server.code, file),
    modules,
    reports,
    async save(...edits) {
      const { plan, patches, cause } = server.save(...edits);
      if (cause) throw new Error(cause);
      const loaded = await Promise.all(patches.map(async ({ code }) => (await load(code, file)).patch));
      const patched = new PatchedModule(host, modules.at(-1), JSON.parse(JSON.stringify(plan)), loaded);
      patched.takeOver(modules);
      modules.push(patched.module);
      host.counters.stamp++;
      return plan;
    },
  };
}

import type { Patch } from '../../../auto/swap/patched-module.js';
import type { SwapAnswer } from '../../../auto/swap/plan.js';
import type { Outcome, Swaps } from '../../../auto/swap/swaps.js';
import { randomId } from '../../../protocol/random-id.js';
import type { Save } from './events.js';
import { markWorkers, openTabChannel } from './tab-channel.js';

/** Imports a plan or a patch. */
type Load = (address: string) => Promise<{ plan: SwapAnswer; patch: Patch }>;

function take({ file, address }: Save, swaps: Swaps, load: Load): Promise<Outcome | undefined> {
  return swaps.swap(file, {
    plan: async (version) => (await load(`${address}${version}-plan`)).plan,
    patch: async (version, number) => (await load(`${address}${version}-${number}`)).patch,
  });
}

/** Has the game in this page or worker take the saves that the page hears of. */
export function takeSaves(swaps: Swaps, load: Load): void {
  const thread = randomId();
  let reportTimer: ReturnType<typeof setTimeout> | undefined;
  const report = () => send({ type: 'state', thread, files: swaps.files, isPaused: swaps.isPaused });
  const send = openTabChannel(async (message) => {
    if (message.type === 'report') report();
    if (message.type === 'notice') swaps.notice = message.text;
    if (message.type !== 'saved') return;
    const outcome = await take(message.save, swaps, load);
    if (outcome) send({ type: 'outcome', save: message.save, outcome });
  });
  swaps.onFile = () => {
    clearTimeout(reportTimer);
    reportTimer = setTimeout(report);
  };
  markWorkers();
}

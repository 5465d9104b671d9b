import { LIMITS } from '../../protocol/constants.js';
import { isTooLarge } from '../../protocol/messages.js';

/** After this many characters the viewer is asked for an ack, however few batches they were. */
const CHARACTERS_PER_ACK = 65_536;

/** Batches that may still follow commands while an ack is awaited, so that a reply seldom overtakes its effect. */
const SPARE_BATCHES = 2;

const TOO_LARGE = JSON.stringify({
  error: {
    code: 'too-large',
    message: `The answer is over ${LIMITS.messageBytes / 2 ** 20} MiB. Ask for fewer rows or a smaller depth.`,
  },
});

/** Completes the JSON object that `start` begins with the fields of `outcome`, which is JSON already and may be large. */
function withOutcome(start: string, outcome: string): string {
  return outcome === '{}' ? `${start}}` : `${start},${(isTooLarge(outcome) ? TOO_LARGE : outcome).slice(1)}`;
}

/**
 * Writes the messages for one viewer, and paces its batches. Receiving an ack costs the game as much as a refresh does,
 * so a viewer that answers promptly is asked less and less often, and one that is late more often.
 */
export class Outbox {
  private readonly route: string;
  private readonly send: (text: string) => void;
  private updates = '';
  private batchesPerAck = 1;
  private batches = 0;
  private length = 0;
  private acksAsked = 0;
  private isWaiting = false;
  private wasLate = false;

  constructor(world: string, viewer: string, send: (text: string) => void) {
    this.route = JSON.stringify({ world, viewer }).slice(1, -1);
    this.send = send;
  }

  reply(id: number, outcome: string): void {
    this.send(withOutcome(`{"type":"reply",${this.route},"id":${id}`, outcome));
  }

  /** Replies with a part of a file. Base64 needs no escaping, and `JSON.stringify` would hold the game for a frame to find that out. */
  replyWithBase64(id: number, text: string): void {
    this.send(`{"type":"reply",${this.route},"id":${id},"value":"${text}"}`);
  }

  update(id: number, seq: number, outcome: string): void {
    this.send(withOutcome(`{"type":"update",${this.route},"id":${id},"seq":${seq}`, outcome));
  }

  /** Also notes that the viewer's ack is late, if a refresh has to wait for it. */
  isReadyForBatch(urgent: boolean): boolean {
    if (!this.isWaiting) return true;
    if (urgent) return this.batches < SPARE_BATCHES;
    this.wasLate = true;
    return false;
  }

  /** Puts an update in the batch that the next `flush` sends. */
  add(id: number, seq: number, outcome: string): void {
    const update = withOutcome(`{"id":${id},"seq":${seq}`, outcome);
    if (this.updates.length + update.length > CHARACTERS_PER_ACK) this.flush();
    this.updates = this.updates === '' ? update : `${this.updates},${update}`;
  }

  flush(): void {
    const { updates } = this;
    if (updates === '') return;
    this.updates = '';
    this.batches++;
    this.length += updates.length;
    if (!this.isWaiting && (this.batches >= this.batchesPerAck || this.length >= CHARACTERS_PER_ACK)) {
      this.isWaiting = true;
      this.acksAsked++;
      this.batches = 0;
    }
    // Every batch repeats an unanswered request, so that losing one cannot stall a viewer's new views too.
    const ack = this.isWaiting ? `"ack":${this.acksAsked},` : '';
    this.send(`{"type":"batch",${this.route},${ack}"updates":[${updates}]}`);
  }

  /** Returns whether this is the ack that was awaited. */
  acknowledge(seq: number): boolean {
    if (!this.isWaiting || seq !== this.acksAsked) return false;
    this.batchesPerAck = this.wasLate
      ? Math.ceil(this.batchesPerAck / 2)
      : Math.min(this.batchesPerAck * 2, LIMITS.batches);
    this.isWaiting = false;
    this.wasLate = false;
    this.batches = 0;
    this.length = 0;
    return true;
  }
}

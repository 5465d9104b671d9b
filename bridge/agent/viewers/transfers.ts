import { TickscopeError } from '../../from-runtime.js';
import { joinBytes } from '../../history/files/join-bytes.js';
import { fromBase64, toBase64 } from '../../protocol/base64.js';
import type { CommandParams } from '../../protocol/commands.js';
import { LIMITS } from '../../protocol/constants.js';
import { inSlices, type Work } from '../job.js';

/** How many files may wait for one viewer. With one more the oldest is dropped, since the viewer has probably given it up. */
const MAX_WAITING = 3;

/** Ids are never reused, so a viewer that has reconnected cannot get a part of the wrong file. */
let nextId = 1;

/** The files on their way to and from one viewer. They cross in parts, so that no message is too large. */
export class Transfers {
  private readonly files = new Map<number, Uint8Array[]>();
  private cancellations = 0;

  offer(file: Uint8Array): { id: number; bytes: number } {
    return { id: this.keep([file]), bytes: file.length };
  }

  /** Offers the result of slow work, unless `cancel` comes first. */
  async offerWhenMade(work: Work<Uint8Array>): Promise<{ id: number; bytes: number }> {
    const { cancellations } = this;
    const isCancelled = () => this.cancellations !== cancellations;
    function* cancellable(): Work<Uint8Array> {
      for (let step = work.next(); !isCancelled(); step = work.next()) {
        if (step.done) return step.value;
        yield;
      }
      throw new TickscopeError('interrupted', 'Saving was cancelled.');
    }
    return this.offer(await inSlices(cancellable()));
  }

  getPart({ id, offset }: CommandParams<'getPart'>): string {
    const [file] = this.find(id);
    if (offset + LIMITS.partBytes >= file.length) this.files.delete(id);
    return toBase64(file.subarray(offset, offset + LIMITS.partBytes));
  }

  putPart({ id = this.keep([]), data }: CommandParams<'putPart'>): number {
    const parts = this.find(id);
    parts.push(fromBase64(data));
    if (parts.reduce((sum, { length }) => sum + length, 0) <= LIMITS.worldFileBytes) return id;
    this.files.delete(id);
    throw new TickscopeError('too-large', `The file is over ${LIMITS.worldFileBytes / 2 ** 20} MiB.`);
  }

  /** Gives the whole of a file that the viewer has sent, and forgets it. */
  take(id: number): Uint8Array {
    const file = joinBytes(this.find(id));
    this.files.delete(id);
    return file;
  }

  /** Drops the files that wait, and stops those that are still being made. */
  cancel(): null {
    this.cancellations++;
    this.files.clear();
    return null;
  }

  private keep(parts: Uint8Array[]): number {
    const id = nextId++;
    const [oldest] = this.files.set(id, parts).keys();
    if (this.files.size > MAX_WAITING) this.files.delete(oldest);
    return id;
  }

  private find(id: number): Uint8Array[] {
    const parts = this.files.get(id);
    if (parts) return parts;
    throw new TickscopeError('interrupted', 'That file is no longer waiting. Start again.');
  }
}

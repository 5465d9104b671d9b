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

/** Bytes encoded between two chances to pause. It is a multiple of 3, so that only the last block ends in padding. */
const BASE64_BLOCK = 3 * 2 ** 14;

function* encodeInSlices(bytes: Uint8Array): Work<string> {
  let text = '';
  for (let start = 0; start < bytes.length; start += BASE64_BLOCK) {
    text += toBase64(bytes.subarray(start, start + BASE64_BLOCK));
    yield;
  }
  return text;
}

/** The files on their way to and from one viewer. They cross in parts, so that no message is too large. */
export class Transfers {
  private readonly files = new Map<number, Uint8Array[]>();
  private cancellations = 0;

  offer(file: Uint8Array): { id: number; bytes: number } {
    return { id: this.keep([file]), bytes: file.length };
  }

  /** Offers the result of slow work, unless `cancel` comes first. */
  async offerWhenMade(work: Work<Uint8Array>): Promise<{ id: number; bytes: number }> {
    return this.offer(await inSlices(this.untilCancelled(work)));
  }

  getPart({ id, offset }: CommandParams<'getPart'>): Promise<string> {
    const [file] = this.find(id);
    if (offset + LIMITS.partBytes >= file.length) this.files.delete(id);
    return inSlices(this.untilCancelled(encodeInSlices(file.subarray(offset, offset + LIMITS.partBytes))));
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

  private *untilCancelled<T>(work: Work<T>): Work<T> {
    const { cancellations } = this;
    for (let step = work.next(); this.cancellations === cancellations; step = work.next()) {
      if (step.done) return step.value;
      yield;
    }
    throw new TickscopeError('interrupted', 'Saving was cancelled.');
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

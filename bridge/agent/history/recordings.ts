import type { WorldAdapter } from '../../protocol/adapter.js';
import { toBase64 } from '../../protocol/base64.js';
import { TickscopeError } from '../../protocol/basics.js';
import type { CommandParams } from '../../protocol/commands.js';
import { writeRecording } from '../../protocol/recording/write-recording.js';
import { inSlices } from '../job.js';
import type { Time } from './time.js';

const PART_BYTES = 3 * 2 ** 20;

/** Files that wait to be fetched. An older one makes way, since its viewer has probably gone. */
const MAX_WAITING = 3;

/** Makes recordings of a world's history, and hands them to viewers in parts. */
export class Recordings {
  private readonly adapter: WorldAdapter;
  private readonly time: Time;
  private readonly name: string;
  private readonly waiting = new Map<number, Uint8Array>();
  private nextId = 1;

  constructor(adapter: WorldAdapter, time: Time, name: string) {
    this.adapter = adapter;
    this.time = time;
    this.name = name;
  }

  /** The work of writing the frames `from` and `to` and those between. By default, all of history. */
  write({ from, to }: CommandParams<'record'>): Generator<void, Uint8Array> {
    const { engine, reader, schedule } = this.adapter;
    const history = this.time.recorded;
    history.sync();
    const { log } = history;
    const newest = history.resolve({ moment: 'now' });
    if (from !== undefined && to !== undefined && from > to)
      throw new TickscopeError('bad-argument', `A recording cannot run from frame ${from} back to frame ${to}.`);
    // Of a span that reaches beyond history, or ends where it was thinned, what there is is saved.
    const first = from === undefined ? log.moments.first : log.nearFrame(from, -1);
    const last = to === undefined || to >= history.at(newest).frame ? newest : log.nearFrame(to, 1);
    if ((from ?? 0) > history.at(last).frame || (to ?? Infinity) < history.at(first).frame) {
      throw new TickscopeError(
        'not-recorded',
        `None of those frames is recorded: history has frames ${history.range().join(' to ')}.`,
      );
    }
    const systems = typeof schedule === 'string' ? [] : schedule.systems();
    const components = reader.components().filter(({ used }) => used);
    return writeRecording({ name: this.name, engine, components, systems, past: history.log.slice(first, last) });
  }

  async prepare(span: CommandParams<'record'>): Promise<{ id: number; bytes: number }> {
    const file = await inSlices(this.write(span));
    const id = this.nextId++;
    this.waiting.set(id, file).delete(id - MAX_WAITING);
    return { id, bytes: file.length };
  }

  part({ id, offset }: CommandParams<'recordingPart'>): string {
    const file = this.waiting.get(id);
    if (file === undefined)
      throw new TickscopeError('bad-argument', 'That recording is no longer waiting. Save it again.');
    if (offset + PART_BYTES >= file.length) this.waiting.delete(id);
    return toBase64(file.subarray(offset, offset + PART_BYTES));
  }

  forget(): void {
    this.waiting.clear();
  }
}

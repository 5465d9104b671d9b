import type { WorldAdapter } from '../../adapters/interface/adapter.js';
import { TickscopeError } from '../../from-runtime.js';
import type { CommandParams } from '../../protocol/commands.js';
import type { WorldOverTime } from '../world-over-time.js';
import { writeRecording } from './write-recording.js';

/** Makes recordings of a world's history. */
export class Recordings {
  private readonly adapter: WorldAdapter;
  private readonly time: WorldOverTime;
  private readonly name: string;

  constructor(adapter: WorldAdapter, time: WorldOverTime, name: string) {
    this.adapter = adapter;
    this.time = time;
    this.name = name;
  }

  /** The work of writing the frames `from` and `to` and those between. By default, all of history. */
  write({ from, to }: CommandParams<'record'>): Generator<void, Uint8Array> {
    const { engine, reader, schedule } = this.adapter;
    const history = this.time.requireHistory();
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
}

import type { WorldAdapter, WorldReader } from '../adapters/interface/adapter.js';
import { TickscopeError } from '../from-runtime.js';
import type { At } from '../protocol/params.js';
import { History, type HistoryOptions } from './history.js';
import type { Snapshot } from './snapshots/snapshot.js';
import { SnapshotReader } from './snapshots/snapshot-reader.js';

function historyFor(adapter: WorldAdapter, options: HistoryOptions | false): History | string {
  const { recorder, schedule } = adapter;
  if (options === false) return 'History is switched off. Leave out "history: false" where the game calls inspect().';
  if (typeof recorder === 'string') return recorder;
  return typeof schedule === 'string' ? schedule : new History(adapter, recorder, schedule, options);
}

/** Why a world has no frames to go back through: its game has not handed over its systems. */
export const whyNoFrames = ({ schedule, past }: WorldAdapter): string | undefined =>
  typeof schedule === 'string' ? schedule : past ? undefined : schedule.frozen;

/** Gives views the world at any point in time: the live one, or a snapshot of it. */
export class WorldOverTime {
  /** Undefined for a world that is not recorded. */
  readonly history: History | undefined;
  /** Undefined if there is a history. */
  readonly whyNoHistory: string | undefined;
  private readonly adapter: WorldAdapter;

  constructor(adapter: WorldAdapter, options: HistoryOptions | false) {
    const history = historyFor(adapter, options);
    this.adapter = adapter;
    this.history = typeof history === 'string' ? undefined : history;
    this.whyNoHistory = typeof history === 'string' ? history : undefined;
  }

  /** Gives the history, or throws an error that says why there is none. */
  requireHistory(): History {
    if (this.history) return this.history;
    throw new TickscopeError('unsupported', this.whyNoHistory ?? '');
  }

  isLive({ frame, moment }: At): boolean {
    if (this.history?.cursor !== undefined) this.history.noticeJump();
    return frame === undefined && moment === undefined && this.history?.cursor === undefined;
  }

  /** A world that has been rewound is read from its snapshot too, which knows what was not recorded. */
  readerAt(at: At): WorldReader {
    return this.isLive(at)
      ? this.adapter.reader
      : this.readerOf(this.requireHistory().at(this.requireHistory().resolve(at)).snapshot);
  }

  /** The live world's structure. In the past, or where the adapter cannot tell, it is NaN, which equals nothing. */
  structureAt(at: At): number {
    return (this.isLive(at) ? this.adapter.reader.structure?.() : undefined) ?? NaN;
  }

  readerOf(snapshot: Snapshot): WorldReader {
    return new SnapshotReader(snapshot, () => this.adapter.reader.components());
  }

  /** The world at the end of the frame before `at`, and at `at`. */
  lastFrame(at: At): [Snapshot, Snapshot] {
    const history = this.requireHistory();
    const now = history.at(history.resolve(at));
    if (now.frame === 0)
      throw new TickscopeError('not-recorded', 'There is no frame before frame 0. Step one frame, or resume.');
    return [history.at(history.resolve({ frame: now.frame - 1 })).snapshot, now.snapshot];
  }
}

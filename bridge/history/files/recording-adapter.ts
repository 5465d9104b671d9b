import type { ScheduleAdapter, WorldAdapter } from '../../adapters/interface/adapter.js';
import { describeValue, TickscopeError } from '../../from-runtime.js';
import type { Moment } from '../snapshots/moment.js';
import { SnapshotReader } from '../snapshots/snapshot-reader.js';
import { readRecording } from './read-recording.js';

const REASON = 'This is a recording, which cannot be run or edited.';

function refuse(): never {
  throw new TickscopeError('unsupported', REASON);
}

/** Opens the bytes of a `.tickscope` file as a world for `inspect`, at its last moment. Rejects if the file is damaged. */
export async function fromRecording(file: Uint8Array): Promise<WorldAdapter> {
  if (!ArrayBuffer.isView(file)) {
    throw new TickscopeError('bad-argument', `A recording is given as a Uint8Array, not ${describeValue(file)}.`);
  }
  const { engine, components, systems, past } = await readRecording(file);
  const last = past.moments[past.moments.length - 1];
  let reader = new SnapshotReader(last.snapshot, () => components);
  let position = last.position as Pick<Moment, 'frame' | 'midFrame'>;

  const schedule: ScheduleAdapter = {
    frozen: REASON,
    paused: true,
    next: undefined,
    running: undefined,
    get frame() {
      return position.frame - (position.midFrame ? 1 : 0);
    },
    get midFrame() {
      return position.midFrame;
    },
    systems: () =>
      systems.map((system) => ({ ...system, queries: system.queries.map((query) => ({ ...query, count: null })) })),
    speed: 1,
    matching: () => [],
    queriesOf: () => [],
    runOnce: refuse,
    setPaused: () => {},
    redraw: () => {},
    listen: () => () => {},
    setEnabled: refuse,
    stepFrame: refuse,
    stepSystem: refuse,
  };
  return {
    engine,
    past,
    schedule,
    editor: REASON,
    files: 'A recording cannot be saved as a world, or have one loaded into it.',
    get reader() {
      return reader;
    },
    recorder: {
      capture: () => reader.snapshot,
      position: () => position,
      restore: (snapshot, wanted) => {
        reader = new SnapshotReader(snapshot, reader.components);
        position = wanted as typeof position;
      },
      release: () => {},
    },
  };
}

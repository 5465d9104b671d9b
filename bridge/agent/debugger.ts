import type { WorldAdapter } from '../protocol/adapter.js';
import type { CommandName, CommandParams, CommandResult } from '../protocol/commands.js';
import type { ViewResult } from '../protocol/views.js';
import { Breakpoints } from './breakpoints.js';
import { EditLog } from './edit-log.js';
import { Edits } from './edits.js';
import type { HistoryOptions } from './history/history.js';
import { endedBy } from './history/moment-log.js';
import { Recordings } from './history/recordings.js';
import { Time } from './history/time.js';
import { destination, neighbour } from './history/travel.js';
import { Overseer } from './overseer.js';
import { Playback } from './playback.js';
import { Timings } from './timings.js';

type Handlers = {
  [Name in CommandName]: (params: CommandParams<Name>) => CommandResult<Name> | Promise<CommandResult<Name>>;
};

/** All that the agent does to one world, apart from talking to viewers. */
export class Debugger {
  readonly adapter: WorldAdapter;
  readonly time: Time;
  readonly timings = new Timings();
  readonly breakpoints: Breakpoints;
  readonly recordings: Recordings;
  readonly commands: Handlers;
  /** Goes up with every command, so that a view can tell that what it has worked out is stale. */
  revision = 0;
  private readonly overseer: Overseer | undefined;
  private readonly playback: Playback;
  private readonly editLog: EditLog;

  constructor(adapter: WorldAdapter, name: string, options: HistoryOptions | false, warn: (message: string) => void) {
    const { schedule } = adapter;
    const time = new Time(adapter, options);
    const breakpoints = new Breakpoints(adapter, time);
    const parts = { adapter, history: time.history, breakpoints, timings: this.timings, warn };
    this.adapter = adapter;
    this.time = time;
    this.breakpoints = breakpoints;
    this.recordings = new Recordings(adapter, time, name);
    this.overseer = typeof schedule === 'string' ? undefined : new Overseer(parts, schedule);
    this.playback = new Playback(adapter, time, this.overseer);
    this.editLog = new EditLog(adapter, time);
    this.commands = this.handlers();
  }

  /** By capability: true, or the reason why this world lacks it. */
  capabilities(): Record<string, true | string> {
    const { editor, schedule, recorder } = this.adapter;
    const restore = typeof recorder === 'string' ? recorder : recorder.restore;
    const can = (part: unknown) => (typeof part === 'string' ? part : true);
    return {
      edit: can(editor),
      schedule: can(typeof schedule === 'string' ? schedule : schedule.frozen),
      history: can(this.time.lack),
      rewind: can(this.time.lack ?? restore),
    };
  }

  status(): ViewResult<'status'> {
    const { schedule, reader } = this.adapter;
    const { frame = 0, paused = false, midFrame = false, next } = typeof schedule === 'string' ? {} : schedule;
    return {
      frame,
      paused,
      midFrame,
      next: (paused && next) || null,
      stepping: this.playback.isStepping,
      entities: reader.count(),
      past: this.past(),
      stop: this.overseer?.stop ?? null,
      ...this.editLog.labels,
    };
  }

  /** Says whether any viewer is connected. */
  setWatched(watched: boolean): void {
    this.overseer?.setWatched(watched);
    if (!watched) this.recordings.forget();
  }

  /** Leaves the world in the present, with no hooks in it. */
  close(): void {
    const { history } = this.time;
    this.playback.interrupt();
    this.overseer?.close();
    if (history?.cursor !== undefined) history.seek(history.log.moments.last);
    history?.clear();
  }

  private past(): ViewResult<'status'>['past'] {
    const { history } = this.time;
    if (history?.cursor === undefined) return null;
    const { last } = history.log.moments;
    const here = history.at(history.cursor);
    return {
      frames: endedBy(history.at(last)) - endedBy(here),
      moments: last - history.cursor,
      source: here.source,
      system: here.system?.name ?? null,
    };
  }

  private handlers(): Handlers {
    const { playback, breakpoints, editLog, recordings, time } = this;
    const edits = new Edits(this.adapter.reader, editLog);
    const status = (work: unknown) => (work instanceof Promise ? work.then(() => this.status()) : this.status());
    /** What a viewer does to the world is not for breakpoints to fire on. */
    const unnoticed = <T>(work: () => T): T => {
      try {
        return work();
      } finally {
        breakpoints.rebase();
      }
    };
    return {
      pause: () => status(playback.pause()),
      resume: () => status(playback.resume()),
      step: ({ frames }) => status(playback.step(frames)),
      stepSystem: () => status(playback.stepSystem()),
      setSystemEnabled: ({ system, enabled }) => playback.setSystemEnabled(system, enabled),
      set: (params) => unnoticed(() => edits.set(params)),
      add: (params) => unnoticed(() => edits.add(params)),
      remove: (params) => unnoticed(() => edits.remove(params)),
      spawn: (params) => unnoticed(() => edits.spawn(params)),
      despawn: (params) => unnoticed(() => edits.despawn(params)),
      undo: () => status(unnoticed(() => editLog.step(false))),
      redo: () => status(unnoticed(() => editLog.step(true))),
      seek: (params) => status(unnoticed(() => playback.seek((history) => destination(history, params)))),
      seekBy: (params) => status(unnoticed(() => playback.seek((history) => neighbour(history, params)))),
      setBudget: ({ megabytes }) => time.recorded.setBudget(megabytes) ?? null,
      addBreakpoint: (spec) => breakpoints.add(spec),
      setBreakpointEnabled: ({ id, enabled }) => breakpoints.setEnabled(id, enabled),
      removeBreakpoint: ({ id }) => breakpoints.remove(id),
      record: (span) => recordings.prepare(span),
      recordingPart: (params) => recordings.part(params),
    };
  }
}

import type { WorldAdapter } from '../adapters/interface/adapter.js';
import { toKey } from '../adapters/interface/find-in-world.js';
import { TickscopeError } from '../from-runtime.js';
import { Recordings } from '../history/files/recordings.js';
import type { HistoryOptions } from '../history/history.js';
import { endedBy } from '../history/moment-log.js';
import { destination, neighbour } from '../history/travel.js';
import { WorldOverTime, whyNoFrames } from '../history/world-over-time.js';
import type { CommandName, CommandParams, CommandResult } from '../protocol/commands.js';
import type { ViewResult } from '../protocol/views.js';
import { Breakpoints } from './control/breakpoints.js';
import { FrameHooks } from './control/frame-hooks.js';
import { isPausedByGame } from './control/pausers.js';
import { Playback } from './control/playback.js';
import { clockResolution, Timings } from './control/timings.js';
import { EditLog } from './edits/edit-log.js';
import { Edits } from './edits/edits.js';
import { highlight, NO_HIGHLIGHT, NO_PICK, type Picking, pick } from './picking.js';
import { LiveMatches } from './query/live-matches.js';
import { READ_ONLY } from './viewers/read-only.js';
import type { Transfers } from './viewers/transfers.js';

/** What each command does. `transfers` has the files of the viewer that sent it. */
type Handlers = {
  [Name in CommandName]: (
    params: CommandParams<Name>,
    transfers: Transfers,
  ) => CommandResult<Name> | Promise<CommandResult<Name>>;
};

export interface DebuggerOptions extends Picking<unknown> {
  history?: HistoryOptions | false;
  readOnly?: boolean;
}

/** All that the agent does to one world, apart from talking to viewers. */
export class Debugger {
  readonly adapter: WorldAdapter;
  readonly time: WorldOverTime;
  readonly timings = new Timings();
  readonly breakpoints: Breakpoints;
  readonly recordings: Recordings;
  readonly commands: Handlers;
  readonly isReadOnly: boolean;
  /** Goes up with every command, so that a view can tell that what it has worked out is stale. */
  revision = 0;
  readonly hooks: FrameHooks | undefined;
  picking: Picking<unknown>;
  private readonly warn: (message: string) => void;
  private highlighted = false;
  private readonly playback: Playback;
  private readonly editLog: EditLog;

  constructor(adapter: WorldAdapter, name: string, options: DebuggerOptions, warn: (message: string) => void) {
    const { schedule } = adapter;
    const time = new WorldOverTime(adapter, options.history ?? {});
    this.picking = options;
    this.warn = warn;
    const breakpoints = new Breakpoints(adapter, time);
    const parts = {
      adapter,
      history: time.history,
      breakpoints,
      timings: this.timings,
      warn,
      mayStop: !options.readOnly,
    };
    this.isReadOnly = Boolean(options.readOnly);
    this.adapter = adapter;
    this.time = time;
    this.breakpoints = breakpoints;
    this.recordings = new Recordings(adapter, time, name);
    this.hooks = typeof schedule === 'string' ? undefined : new FrameHooks(parts, schedule);
    this.playback = new Playback(adapter, time, this.hooks?.stopper);
    this.editLog = new EditLog(adapter, time, () => this.hooks?.stopper.isHeldMidFrame ?? false);
    this.commands = this.handlers();
  }

  /** By capability: true, or the reason why this world lacks it. */
  capabilities(): Record<string, true | string> {
    const { editor, schedule, recorder, files } = this.adapter;
    const restore = typeof recorder === 'string' ? recorder : recorder.restore;
    const lack = this.time.whyNoHistory ?? whyNoFrames(this.adapter);
    const ban = this.isReadOnly ? READ_ONLY : undefined;
    const can = (part: unknown) => (typeof part === 'string' ? part : true);
    return {
      edit: can(ban ?? editor),
      schedule: can(ban ?? (typeof schedule === 'string' ? schedule : schedule.frozen)),
      history: can(lack),
      seek: can(ban ?? lack),
      rewind: can(ban ?? lack ?? restore),
      files: can(files),
      pick: can(this.picking.pick ?? NO_PICK),
      highlight: can(this.picking.highlight ?? NO_HIGHLIGHT),
      ...(this.adapter.found && { found: true }),
    };
  }

  status(): ViewResult<'status'> {
    const { schedule, reader } = this.adapter;
    const {
      frame = 0,
      paused = false,
      midFrame = false,
      speed = 1,
      next,
    } = typeof schedule === 'string' ? {} : schedule;
    const { history } = this.time;
    const { undo, redo } = this.editLog.labels;
    const lookedAt = history?.onlyLooking ? history.at(history.resolve({})) : undefined;
    return {
      frame: lookedAt ? endedBy(lookedAt) : frame,
      paused,
      pausedByGame: isPausedByGame(schedule) || undefined,
      midFrame: lookedAt?.midFrame ?? midFrame,
      next: (paused && !lookedAt && next) || null,
      stepping: this.playback.isStepping,
      entities: lookedAt?.snapshot.count ?? reader.count(),
      past: this.past(),
      stop: this.hooks?.stop ?? null,
      notice: this.adapter.notice?.() ?? (typeof schedule === 'string' ? undefined : schedule.loop?.notice),
      speed,
      solo: this.playback.solo ?? null,
      resolution: clockResolution(),
      undo,
      redo,
    };
  }

  /** Says whether any viewer is connected. */
  setWatched(watched: boolean): void {
    this.hooks?.setWatched(watched);
    if (watched || !this.highlighted) return;
    this.highlighted = false;
    try {
      highlight(this.picking, this.adapter, null);
    } catch (error) {
      this.warn((error as Error).message);
    }
  }

  /** Leaves the world in the present, with no hooks in it, and without the debugger's pause, switches, solo or speed. */
  close(): void {
    this.hooks?.close();
    this.playback.close();
  }

  private past(): ViewResult<'status'>['past'] {
    const { history } = this.time;
    if (this.time.isLive({}) || history?.cursor === undefined) return null;
    const { last } = history.log.moments;
    const here = history.at(history.cursor);
    const leftOut = history.leftOut();
    return {
      frames: endedBy(history.at(last)) - endedBy(here),
      moments: last - history.cursor,
      source: here.source,
      system: here.system?.name ?? null,
      onlyLooking: history.onlyLooking,
      leftOut: leftOut.length > 0 ? leftOut : undefined,
    };
  }

  private handlers(): Handlers {
    const { playback, breakpoints, editLog, recordings, time, adapter } = this;
    const edits = new Edits(this.adapter.reader, editLog);
    const status = (work: unknown) => (work instanceof Promise ? work.then(() => this.status()) : this.status());
    const withoutBreakpoints = <T>(work: () => T): T => (this.hooks ? this.hooks.withoutBreakpoints(work) : work());
    return {
      pause: () => status(playback.pause()),
      resume: () => status(playback.resume()),
      step: ({ frames }) => status(playback.step(frames)),
      stepSystem: () => status(playback.stepSystem()),
      setSystemAlways: ({ system, always }) => playback.setSystemAlways(system, always),
      setSystemEnabled: ({ system, enabled }) => playback.setSystemEnabled(system, enabled),
      set: (params) => withoutBreakpoints(() => edits.set(params)),
      add: (params) => withoutBreakpoints(() => edits.add(params)),
      remove: (params) => withoutBreakpoints(() => edits.remove(params)),
      spawn: (params) => withoutBreakpoints(() => edits.spawn(params)),
      despawn: (params) => withoutBreakpoints(() => edits.despawn(params)),
      undo: () => status(withoutBreakpoints(() => editLog.step(false))),
      redo: () => status(withoutBreakpoints(() => editLog.step(true))),
      seek: (params) =>
        status(withoutBreakpoints(() => playback.seek((history) => destination(history, params), params.orLook))),
      seekBy: (params) =>
        status(withoutBreakpoints(() => playback.seek((history) => neighbour(history, params), params.orLook))),
      setBudget: ({ megabytes }) => time.requireHistory().setBudget(megabytes) ?? null,
      addBreakpoint: (spec) => {
        const lack = whyNoFrames(adapter);
        if (lack !== undefined) throw new TickscopeError('unsupported', lack);
        return breakpoints.add(spec);
      },
      setBreakpointEnabled: ({ id, enabled }) => breakpoints.setEnabled(id, enabled),
      removeBreakpoint: ({ id }) => breakpoints.remove(id),
      record: (span, transfers) => transfers.offerWhenMade(recordings.write(span)),
      cancelFiles: (_, transfers) => transfers.cancel(),
      saveWorld: (_, transfers) => transfers.offer(new TextEncoder().encode(this.files.save())),
      getPart: (params, transfers) => transfers.getPart(params),
      putPart: (params, transfers) => transfers.putPart(params),
      loadWorld: ({ id }, transfers) => withoutBreakpoints(() => this.load(transfers.take(id))),
      clone: (params) => withoutBreakpoints(() => edits.clone(params)),
      reparent: (params) => withoutBreakpoints(() => edits.reparent(params)),
      editMany: ({ which, edit }) =>
        withoutBreakpoints(() =>
          edits.editMany(typeof which === 'string' ? this.matchesOf(which) : which.map(toKey), edit),
        ),
      setSpeed: ({ speed }) => playback.setSpeed(speed),
      solo: ({ system }) => playback.setSolo(system),
      runOnce: ({ system }) => playback.runOnce(system),
      pick: ({ x, y }) => pick(this.picking, adapter, x, y),
      highlight: ({ id }) => {
        this.highlighted = id !== null && this.picking.highlight !== undefined;
        return highlight(this.picking, adapter, id);
      },
    };
  }

  private matchesOf(query: string): number[] {
    this.time.history?.sync();
    return new LiveMatches(this.adapter.reader, this.time, query).entities;
  }

  private get files(): Exclude<WorldAdapter['files'], string> {
    const { files } = this.adapter;
    if (typeof files === 'string') throw new TickscopeError('unsupported', files);
    return files;
  }

  /** A loaded world has ids and frames of its own, so history starts afresh. */
  private load(file: Uint8Array): null {
    this.files.load(file);
    this.playback.interrupt();
    this.time.history?.clear();
    this.time.history?.sync();
    return null;
  }
}

import type { WorldAdapter } from '../adapters/interface/adapter.js';
import { TickscopeError } from '../from-runtime.js';
import { COMMANDS, type CommandName } from '../protocol/commands.js';
import { type Outcome, toErrorInfo, validate, type WorldInfo } from '../protocol/messages.js';
import { randomId } from '../protocol/random-id.js';
import type { Dial } from '../transport/link.js';
import { escapeControlCodes } from '../values/escape-control-codes.js';
import { isPausedByDebugger } from './control/pausers.js';
import { Debugger, type DebuggerOptions } from './debugger.js';
import { Connection, type Host, type Request } from './viewers/connection.js';
import { changesGame, READ_ONLY } from './viewers/read-only.js';
import { RefreshTimer } from './viewers/refresh-timer.js';
import type { Session } from './viewers/session.js';

const logWarning = (message: string) => console.warn(`Tickscope: ${escapeControlCodes(message)}`);

/** Lives in the game and serves one world to its viewers. */
export class Agent implements Host {
  readonly info: WorldInfo;
  readonly debugger: Debugger;
  private readonly warned = new Set<string>();
  private readonly connections: Connection[] = [];
  private readonly refreshTimer = new RefreshTimer(() => this.refresh(false));
  private sessions: readonly Session[] = [];

  /** The last command that is waiting for an async frame. */
  private waiting: Promise<void> | undefined;
  private isClosed = false;
  private warnedPausedAt: number | undefined;

  constructor(adapter: WorldAdapter, name: string, options: DebuggerOptions = {}) {
    this.debugger = new Debugger(adapter, name, options, (message) => this.warn(message));
    this.debugger.hooks?.afterFrame.add(() => this.refreshTimer.frameEnded());
    this.info = { id: randomId(), name, engine: adapter.engine, capabilities: this.debugger.capabilities() };
  }

  /** Serves viewers over whatever `dial` opens, from now until `close`. */
  serve(dial: Dial): void {
    this.connections.push(new Connection(this, dial));
  }

  /** Tells viewers what the world can do now. */
  announce(): void {
    this.info.capabilities = this.debugger.capabilities();
    for (const connection of this.connections) connection.announce();
  }

  close(): void {
    this.isClosed = true;
    this.sessions = [];
    for (const connection of this.connections.splice(0)) connection.close();
    this.debugger.close();
  }

  execute(request: Request): void {
    const { schedule } = this.debugger.adapter;
    // A command acts between frames, and never overtakes one that is waiting for a frame to end.
    const settle = () => (typeof schedule === 'string' ? undefined : schedule.loop?.settle());
    const wait = this.waiting?.then(settle) ?? settle();
    if (wait === undefined) {
      this.run(request);
      return;
    }
    const waiting = wait.then(() => {
      if (this.waiting === waiting) this.waiting = undefined;
      // After detaching, no viewer could end a pause that this command began.
      if (!this.isClosed) this.run(request);
    });
    this.waiting = waiting;
  }

  private run({ name, params, transfers, done }: Request): void {
    // Views go first, so that a viewer which has its reply is already showing the effect.
    const finish = (outcome: Outcome) => {
      this.debugger.revision++;
      this.refresh(true);
      done(outcome);
    };
    const fail = (error: unknown) => finish({ error: toErrorInfo(error) });
    let value: unknown;
    try {
      if (!Object.hasOwn(COMMANDS, name)) {
        throw new TickscopeError(
          'unsupported',
          `This game has no command called "${name}". Update tickscope in the game.`,
        );
      }
      if (this.debugger.isReadOnly && changesGame(name as CommandName))
        throw new TickscopeError('read-only', READ_ONLY);
      const checked = validate(
        COMMANDS[name as CommandName].params,
        params,
        'bad-argument',
        `Bad argument for ${name}`,
      );
      value = this.debugger.commands[name as CommandName](checked as never, transfers);
    } catch (error) {
      fail(error);
      return;
    }
    if (value instanceof Promise) value.then((result) => finish({ value: result }), fail);
    else finish({ value });
  }

  viewersChanged(): void {
    const sessions = this.connections.flatMap((connection) => [...connection.sessions.values()]);
    if (this.sessions.length > 0 && sessions.length === 0) this.warnIfPaused();
    this.sessions = sessions;
    this.debugger.setWatched(sessions.length > 0);
    this.refreshTimer.setRunning(sessions.some((session) => session.isWatching));
  }

  /** Logs each message once, and at most ten in all, so as not to flood the game's console. */
  warn(message: string): void {
    if (this.warned.has(message) || this.warned.size >= 10) return;
    this.warned.add(message);
    logWarning(message);
  }

  /** The debugger's pause outlasts its viewers, as `tickscope pause` needs. With no dashboard open, that looks like a hang. */
  private warnIfPaused(): void {
    const paused = isPausedByDebugger(this.debugger.adapter.schedule);
    const { frame } = this.debugger.status();
    if (!paused) this.warnedPausedAt = undefined;
    if (!paused || frame === this.warnedPausedAt || this.info.capabilities.schedule !== true) return;
    this.warnedPausedAt = frame;
    logWarning(
      `"${this.info.name}" is paused at frame ${frame}, and its last viewer has gone. Resume it in the dashboard, or with "npx tickscope resume".`,
    );
  }

  private refresh(urgent: boolean): void {
    let isWatching = false;
    for (const session of this.sessions) {
      session.refresh(urgent);
      isWatching ||= session.isWatching;
    }
    this.refreshTimer.setRunning(isWatching);
  }
}

import type { WorldAdapter } from '../protocol/adapter.js';
import { TickscopeError } from '../protocol/basics.js';
import { COMMANDS, type CommandName, type CommandParams, type CommandResult } from '../protocol/commands.js';
import { type Outcome, toErrorInfo, validate, type WorldInfo } from '../protocol/messages.js';
import { randomId } from '../protocol/random-id.js';
import type { Dial } from '../transport/link.js';
import { inBackground } from '../transport/timers.js';
import { Connection, type Host } from './connection.js';
import { Edits } from './edits.js';
import { FrameMemory } from './frame-memory.js';
import { Playback } from './playback.js';
import type { Session } from './session.js';
import { Timings } from './timings.js';

/** How often open views are looked at. It is a timer and not the game's frames, since values also change between those. */
const REFRESH_MS = 25;

type Handlers = {
  [Name in CommandName]: (params: CommandParams<Name>) => CommandResult<Name> | Promise<CommandResult<Name>>;
};

const capability = (part: object | string): string | true => (typeof part === 'string' ? part : true);

/** Lives in the game and serves one world to its viewers. With no viewer it has no hooks in the game's loop. */
export class Agent implements Host {
  readonly adapter: WorldAdapter;
  readonly info: WorldInfo;
  readonly playback: Playback;
  readonly memory: FrameMemory;
  readonly timings = new Timings();
  revision = 0;
  private readonly handlers: Handlers;
  private readonly warned = new Set<string>();
  private connections: Connection[] = [];
  private stopListening: (() => void) | undefined;
  private cancelRefresh: (() => void) | undefined;

  constructor(adapter: WorldAdapter, name: string) {
    const capabilities = { edit: capability(adapter.editor), schedule: capability(adapter.schedule) };
    this.adapter = adapter;
    this.info = { id: randomId(), name, engine: adapter.engine, capabilities };
    this.memory = new FrameMemory(adapter);
    this.playback = new Playback(adapter, this.memory);
    const { playback } = this;
    const edits = new Edits(adapter);
    this.handlers = {
      pause: () => playback.setPaused(true),
      resume: () => playback.setPaused(false),
      step: ({ frames }) => playback.step(frames),
      stepSystem: () => playback.stepSystem(),
      setSystemEnabled: ({ system, enabled }) => playback.setSystemEnabled(system, enabled),
      set: (params) => edits.set(params),
      add: (params) => edits.add(params),
      remove: (params) => edits.remove(params),
      spawn: (params) => edits.spawn(params),
      despawn: (params) => edits.despawn(params),
    };
  }

  /** Serves viewers over whatever `dial` opens, from now until `close`. */
  serve(dial: Dial): void {
    this.connections.push(new Connection(this, dial));
  }

  close(): void {
    this.playback.interrupt();
    for (const connection of this.connections) connection.close();
    this.connections = [];
  }

  execute(name: string, params: unknown, done: (outcome: Outcome) => void): void {
    // Views go first, so that a viewer which has its reply is already showing the effect.
    const finish = (outcome: Outcome) => {
      this.revision++;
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
      const checked = validate(
        COMMANDS[name as CommandName].params,
        params,
        'bad-argument',
        `Bad argument for ${name}`,
      );
      value = (this.handlers[name as CommandName] as (params: unknown) => unknown)(checked);
    } catch (error) {
      fail(error);
      return;
    }
    if (value instanceof Promise) value.then((result) => finish({ value: result }), fail);
    else finish({ value });
  }

  viewersChanged(): void {
    const sessions = this.sessions();
    if (sessions.length > 0) {
      this.stopListening ??= this.listen();
    } else {
      this.stopListening?.();
      this.stopListening = undefined;
      this.memory.forget();
    }
    if (this.cancelRefresh || !sessions.some((session) => session.isWatching)) return;
    this.cancelRefresh = inBackground(() => {
      this.cancelRefresh = undefined;
      this.refresh(false);
      this.viewersChanged();
    }, REFRESH_MS);
  }

  /** Says each thing once, and few things in all, so that the game's console stays its own. */
  warn(message: string): void {
    if (this.warned.has(message) || this.warned.size >= 10) return;
    this.warned.add(message);
    console.warn(`Tickscope: ${message.replace(/\p{Cc}/gu, ' ')}`);
  }

  private sessions(): Session[] {
    return this.connections.flatMap((connection) => [...connection.sessions.values()]);
  }

  private refresh(urgent: boolean): void {
    for (const session of this.sessions()) session.refresh(urgent);
  }

  private listen(): (() => void) | undefined {
    const { schedule } = this.adapter;
    if (typeof schedule === 'string') return undefined;
    return schedule.listen({
      systemStarted: () => this.timings.systemStarted(),
      systemEnded: (id) => this.timings.systemEnded(id),
      frameEnded: () => {
        try {
          this.memory.frameEnded();
        } catch (error) {
          this.warn(`A frame could not be recorded. ${toErrorInfo(error).message}`);
        }
      },
    });
  }
}

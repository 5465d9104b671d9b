import type { TickscopeError } from '../from-runtime.js';
import { COMMANDS, type CommandName, type CommandParams, type CommandResult } from '../protocol/commands.js';
import { encodeExactly } from '../protocol/encode-value.js';
import type { FoundReport } from '../protocol/found-view.js';
import type { Breakpoint, BreakpointSpec } from '../protocol/history-views.js';
import { fromErrorInfo, toErrorInfo, validate, type WorldInfo } from '../protocol/messages.js';
import type { At } from '../protocol/params.js';
import type { ComponentInfo, FieldPath, SystemInfo, ViewInput, ViewName } from '../protocol/views.js';
import { escapeControlCodes } from '../values/escape-control-codes.js';
import type { Channel } from './channel.js';
import { download, type Send, type Transfer, upload } from './files.js';
import {
  type ArchetypeInfo,
  type Changes,
  type Children,
  type Components,
  componentsAsHeld,
  decodeResult,
  type EntityDetails,
  type FirstMatch,
  type Resources,
  type Result,
  type Rows,
  rowAsHeld,
  rowsAsHeld,
  type Series,
  type Status,
  type Timeline,
  type Write,
} from './results.js';

/** `offset` (0), `limit` (100), `sort: { field, descending }` (by id without a field), `depth` (8) of nested values, and a `frame` or `moment`. */
export type QueryOptions = Omit<ViewInput<'rows'>, 'query'>;

export type BulkEdit = CommandParams<'editMany'>['edit'];

export type ErrorListener = (error: TickscopeError) => void;

const reportError: ErrorListener = ({ message }) => console.error(`Tickscope: ${escapeControlCodes(message)}`);

/** The depth to which values are sent to a game. */
const DEPTH = 24;

/** One run of one world. Every call rejects with a `TickscopeError` on failure. */
export class Game {
  readonly info: WorldInfo;
  private readonly channel: Channel;
  private readonly send: Send = (name, params) => this.command(name, params);

  /** @internal */
  constructor(channel: Channel, info: WorldInfo) {
    this.channel = channel;
    this.info = info;
  }

  status(): Promise<Status> {
    return this.read('status', {});
  }

  /** Also stops a step of many frames. */
  pause(): Promise<Status> {
    return this.command('pause', {});
  }

  resume(): Promise<Status> {
    return this.command('resume', {});
  }

  /** Pauses, and runs `frames` frames. A frame that is partly done counts as the first, and a breakpoint ends it early. */
  step(frames = 1): Promise<Status> {
    return this.command('step', { frames });
  }

  /** Pauses, and runs the next enabled system. */
  stepSystem(): Promise<Status> {
    return this.command('stepSystem', {});
  }

  /** In run order. */
  systems(): Promise<SystemInfo[]> {
    return this.read('systems', {});
  }

  /** What was found in the source of a game that is attached with `auto`, and what was not. Null for any other game. */
  found(): Promise<FoundReport | null> {
    return this.read('found', {});
  }

  /** Takes a system's id, its name where that is unique, or its site, as in `physics.js:12`. */
  async setSystemEnabled(system: string, enabled: boolean): Promise<void> {
    await this.command('setSystemEnabled', { system, enabled });
  }

  /** In a game that is attached with `auto`: says whether a system runs while paused. Null goes back to the guess. */
  async setSystemAlways(system: string, always: boolean | null): Promise<void> {
    await this.command('setSystemAlways', { system, always });
  }

  /** Switches off all other systems but the `always` ones. With null, puts them back as they were. */
  async solo(system: string | null): Promise<void> {
    await this.command('solo', { system });
  }

  /** Pauses, and runs one system out of turn, enabled or not. */
  async runOnce(system: string): Promise<void> {
    await this.command('runOnce', { system });
  }

  /** From 0.1 to 4 frames for each of the game's ticks. `dt` stays as it is, so results do too. */
  async setSpeed(speed: number): Promise<void> {
    await this.command('setSpeed', { speed });
  }

  /** The components, tags and relations, with their fields. One with `partOf` is a number inside another, such as `position.x`. */
  components(): Promise<ComponentInfo[]> {
    return this.read('components', { parts: true });
  }

  archetypes(at: At = {}): Promise<ArchetypeInfo[]> {
    return this.read('archetypes', at);
  }

  async resources(options: ViewInput<'resources'> = {}): Promise<Resources> {
    const { types, values } = await this.read('resources', { parts: true, ...options });
    return {
      types,
      values: componentsAsHeld(
        values,
        types.map(({ name, form }) => [name, form]),
      ),
    };
  }

  /** One window of the matches. Each row carries the values of the components that the query names. */
  async query(query = '', options: QueryOptions = {}): Promise<Rows> {
    return rowsAsHeld(await this.read('rows', { ...options, query }));
  }

  /** Like `query`, now and whenever the window changes. Returns the function that stops it. */
  watch(query: string, options: QueryOptions, listener: (rows: Rows) => void, onError?: ErrorListener): () => void {
    return this.subscribe('rows', { ...options, query }, (rows) => listener(rowsAsHeld(rows)), onError);
  }

  /** An entity with all of its components. */
  async entity(id: string, options: Omit<ViewInput<'entity'>, 'id'> = {}): Promise<EntityDetails> {
    return rowAsHeld(await this.read('entity', { ...options, id }));
  }

  /** One page of what lies inside a value. With a null id, the path starts at a resource. */
  children(
    id: string | null,
    path: FieldPath,
    options: Omit<ViewInput<'children'>, 'id' | 'path'> = {},
  ): Promise<Children> {
    return this.read('children', { ...options, id, path });
  }

  /** Sets a field, something inside one, or several fields of a component. With a null id, the path starts at a resource. */
  async set(id: string | null, path: FieldPath, value: unknown, options: { merge?: boolean } = {}): Promise<void> {
    await this.command('set', { id, path, value: encodeExactly(value, DEPTH), merge: options.merge });
  }

  /** Adds components, given as rows carry them: `{ Health: { hp: 5 }, Frozen: {}, Likes: { [target]: {} } }`. */
  async add(id: string, components: Components): Promise<void> {
    await this.command('add', { id, components: encodeExactly(components, DEPTH) });
  }

  /** Removes a component or, with `target`, one pair of a relation. */
  async remove(id: string, component: string, target?: string): Promise<void> {
    await this.command('remove', { id, component, target });
  }

  /** Spawns an entity with components given as for `add`, and gives its id. */
  async spawn(components: Components = {}): Promise<string> {
    return this.command('spawn', { components: encodeExactly(components, DEPTH) });
  }

  async despawn(id: string): Promise<void> {
    await this.command('despawn', { id });
  }

  /** Spawns a copy of an entity, with copies of its plain data, and gives its id. */
  clone(id: string): Promise<string> {
    return this.command('clone', { id });
  }

  /** Moves an entity from one target of a relation to another, as one edit. Either may be null. */
  async reparent(id: string, relation: string, from: string | null, to: string | null): Promise<void> {
    await this.command('reparent', { id, relation, from, to });
  }

  /** Makes one edit of some entities, or of all matches of a query, as one step of undo. Gives how many it applied to. */
  async editMany(which: string[] | string, edit: BulkEdit): Promise<number> {
    const encoded =
      edit.kind === 'set'
        ? { value: encodeExactly(edit.value, DEPTH) }
        : edit.kind === 'add'
          ? { components: encodeExactly(edit.components, DEPTH) }
          : {};
    return this.command('editMany', { which, edit: { ...edit, ...encoded } });
  }

  /** Takes back the latest edit by any viewer, with its side effects. The rest of the world stays as it is. */
  undo(): Promise<Status> {
    return this.command('undo', {});
  }

  redo(): Promise<Status> {
    return this.command('redo', {});
  }

  /** Pauses, and puts the world itself at a frame, at a moment, or back in the present. Running or editing it there drops the later history. */
  seek(to: number | 'now' | CommandParams<'seek'>): Promise<Status> {
    return this.command('seek', typeof to === 'object' ? to : to === 'now' ? { moment: to } : { frame: to });
  }

  /**
   * Like `seek`, by a number of frames or systems from where the world is. It runs nothing, and stops at either end.
   * With `orLook`, here and in `seek`, a moment that the world cannot be put back to is only shown, instead of refused.
   */
  seekBy(count: number, unit: 'frame' | 'system' = 'frame', options: { orLook?: boolean } = {}): Promise<Status> {
    return this.command('seekBy', { ...options, unit, count });
  }

  /** What is recorded, the memory that takes, and frame times. */
  timeline(options: ViewInput<'timeline'> = {}): Promise<Timeline> {
    return this.read('timeline', options);
  }

  /** Sets the memory that history may take. */
  async setBudget(megabytes: number): Promise<void> {
    await this.command('setBudget', { megabytes });
  }

  /** Who changed a field, up to a frame, newest first. For a component: who added and removed it. With no path: who spawned and despawned the entity. */
  writes(
    id: string | null,
    path?: FieldPath,
    options: Omit<ViewInput<'writes'>, 'id' | 'path'> = {},
  ): Promise<Write[]> {
    return this.read('writes', { ...options, id, path });
  }

  /** What a frame did; with `system`, what that did in it; with `from`, all since that frame. Name a `group` for its entries. */
  changes(options: ViewInput<'changes'> = {}): Promise<Changes> {
    return this.read('changes', options);
  }

  /** A number over the last 120 frames, or over `frames` frames up to `to`. */
  series(id: string | null, path: FieldPath, options: Omit<ViewInput<'series'>, 'id' | 'path'> = {}): Promise<Series> {
    return this.read('series', { ...options, id, path });
  }

  /** The first recorded moment at which `query` had a match, or null. */
  firstMatch(query: string): Promise<FirstMatch> {
    return this.read('firstMatch', { query });
  }

  /** Pauses the game right after the system in which an entity starts to match. `status().stop` then says which. */
  breakWhen(query: string): Promise<Breakpoint> {
    return this.addBreakpoint({ kind: 'query', query });
  }

  /** Adds a breakpoint on a query, a change of a value, a system, an event or a frame. */
  addBreakpoint(spec: BreakpointSpec): Promise<Breakpoint> {
    return this.command('addBreakpoint', spec);
  }

  breakpoints(): Promise<Breakpoint[]> {
    return this.read('breakpoints', {});
  }

  async setBreakpointEnabled(id: number, enabled: boolean): Promise<void> {
    await this.command('setBreakpointEnabled', { id, enabled });
  }

  async removeBreakpoint(id: number): Promise<void> {
    await this.command('removeBreakpoint', { id });
  }

  /** History as the bytes of a `.tickscope` file. By default all of it; else the frames `from` to `to`. */
  saveRecording({ from, to, ...transfer }: CommandParams<'record'> & Transfer = {}): Promise<Uint8Array> {
    return download(this.send, () => this.command('record', { from, to }), transfer);
  }

  /** The world as the bytes of a JSON file. */
  saveWorld(transfer: Transfer = {}): Promise<Uint8Array> {
    return download(this.send, () => this.command('saveWorld', {}), transfer);
  }

  /** Replaces the world with a saved one, and starts its history afresh. A file with a fault changes nothing. */
  async loadWorld(file: Uint8Array | string, transfer: Transfer = {}): Promise<void> {
    const id = await upload(this.send, typeof file === 'string' ? new TextEncoder().encode(file) : file, transfer);
    await this.command('loadWorld', { id });
  }

  /** The entity at a point of the game's page, in CSS pixels, as the game's `pick` finds it. */
  pick(x: number, y: number): Promise<string | null> {
    return this.command('pick', { x, y });
  }

  /** Tells the game's `highlight` which entity to outline. */
  async highlight(id: string | null): Promise<void> {
    await this.command('highlight', { id });
  }

  /**
   * Follows any view, such as status, entity, events or timeline.
   * It goes on after an error, which is logged unless `onError` takes it. Returns the function that stops it.
   */
  subscribe<Name extends ViewName>(
    view: Name,
    params: ViewInput<Name>,
    listener: (result: Result<Name>) => void,
    onError: ErrorListener = reportError,
  ): () => void {
    return this.channel.watch(this.info.id, view, params, ({ value, error }) => {
      let result: Result<Name>;
      try {
        if (error) throw fromErrorInfo(error);
        result = decodeResult(view, value);
      } catch (fault) {
        onError(fromErrorInfo(toErrorInfo(fault)));
        return;
      }
      listener(result);
    });
  }

  /** Reads any view once. */
  async read<Name extends ViewName>(view: Name, params: ViewInput<Name>): Promise<Result<Name>> {
    return decodeResult(view, await this.channel.request('read', this.info.id, view, params));
  }

  private async command<Name extends CommandName>(
    name: Name,
    params: CommandParams<Name>,
  ): Promise<CommandResult<Name>> {
    const result = await this.channel.request('command', this.info.id, name, params);
    return validate(COMMANDS[name].result, result, 'bad-message', `Bad answer for ${name}`);
  }
}

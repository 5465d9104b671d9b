import type { TickscopeError } from '../protocol/basics.js';
import { COMMANDS, type CommandName, type CommandParams, type CommandResult } from '../protocol/commands.js';
import { encodeExactly } from '../protocol/encode-value.js';
import { fromErrorInfo, toErrorInfo, validate, type WorldInfo } from '../protocol/messages.js';
import type { ComponentInfo, FieldPath, SystemInfo, ViewInput, ViewName } from '../protocol/views.js';
import type { Channel } from './channel.js';
import {
  type ArchetypeInfo,
  type Children,
  type Components,
  decodeResult,
  type EntityDetails,
  type Resources,
  type Result,
  type Rows,
  type Status,
} from './results.js';

/** `offset` (0), `limit` (100), `sort: { field, descending }` (by id without a field), and `depth` (8) of nested values. */
export type QueryOptions = Omit<ViewInput<'rows'>, 'query'>;

export type ErrorListener = (error: TickscopeError) => void;

const reportError: ErrorListener = ({ message }) => console.error(`Tickscope: ${message.replace(/\p{Cc}/gu, ' ')}`);

/** The depth to which values are sent to a game. */
const DEPTH = 24;

/** One run of one world. Every call rejects with a `TickscopeError` on failure. */
export class Game {
  readonly info: WorldInfo;
  private readonly channel: Channel;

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

  /** Pauses, and runs `frames` frames. A frame that is partly done counts as the first. */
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

  /** Takes a system's id, or its name where that is unique. */
  async setSystemEnabled(system: string, enabled: boolean): Promise<void> {
    await this.command('setSystemEnabled', { system, enabled });
  }

  /** The components, tags and relations, with their fields. */
  components(): Promise<ComponentInfo[]> {
    return this.read('components', {});
  }

  archetypes(): Promise<ArchetypeInfo[]> {
    return this.read('archetypes', {});
  }

  resources(options: ViewInput<'resources'> = {}): Promise<Resources> {
    return this.read('resources', options);
  }

  /** One window of the matches. Each row carries the values of the components that the query names. */
  query(query = '', options: QueryOptions = {}): Promise<Rows> {
    return this.read('rows', { ...options, query });
  }

  /** Like `query`, now and whenever the window changes. Returns the function that stops it. */
  watch(query: string, options: QueryOptions, listener: (rows: Rows) => void, onError?: ErrorListener): () => void {
    return this.subscribe('rows', { ...options, query }, listener, onError);
  }

  /** An entity with all of its components. */
  entity(id: string, options: Omit<ViewInput<'entity'>, 'id'> = {}): Promise<EntityDetails> {
    return this.read('entity', { ...options, id });
  }

  /** One page of what lies inside a value. With a null id, the path starts at a resource. */
  children(id: string | null, path: FieldPath, options: { offset?: number; limit?: number } = {}): Promise<Children> {
    return this.read('children', { ...options, id, path });
  }

  /** Sets a field, something inside one, or several fields of a component. With a null id, the path starts at a resource. */
  async set(id: string | null, path: FieldPath, value: unknown): Promise<void> {
    await this.command('set', { id, path, value: encodeExactly(value, DEPTH) });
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

  /**
   * Follows any view: status, systems, components, archetypes, resources, rows, entity, children or events.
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

  private async read<Name extends ViewName>(view: Name, params: ViewInput<Name>): Promise<Result<Name>> {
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

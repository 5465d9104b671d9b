import type { ViteDevServer, WebSocketClient } from 'vite';
import type { ToPage, ToServer } from './page/saves/events.js';

export interface SavedFile {
  /** On disk, and relative to the project. */
  readonly path: string;
  readonly file: string;
  readonly text: string;
  /** Where pages fetch its swap. It goes on with the number of the save. */
  readonly url: string;
  readonly isAccepted: boolean;
}

function describe({ file, isAccepted }: SavedFile, { outcome, isAsking }: ToServer['tickscope:outcome']): string {
  if (outcome.is === 'swapped')
    return outcome.changed.length > 0
      ? `swapped ${outcome.changed.join(', ')} in ${file}`
      : `no code has changed in ${file}`;
  if (outcome.is === 'not loaded') return `${file} keeps its last good code: ${outcome.cause}`;
  if (isAccepted) return `${file} is left to Vite's hot update: ${outcome.cause}`;
  return `${file} needs a reload: ${outcome.cause}${isAsking ? '. The game is paused, so its page asks first' : ''}`;
}

/** Tells the pages of each save, and the terminal what became of it. */
export class SavedFiles {
  private readonly server: ViteDevServer;
  /** A save's place in this list is its number. `said` has the lines printed for it, as several pages may answer alike. */
  private readonly saves: (SavedFile & { said: Set<string>; isHandedBack: boolean })[] = [];
  private readonly running = new WeakMap<WebSocketClient, readonly string[]>();
  /** By path, the saves that are on their way back to Vite, each with why it was not swapped. */
  private readonly refusals = new Map<string, string>();

  constructor(server: ViteDevServer) {
    this.server = server;
    server.ws.on('tickscope:running', (given: ToServer['tickscope:running'] | undefined, client: WebSocketClient) => {
      if (Array.isArray(given?.files)) this.running.set(client, given.files);
    });
    server.ws.on('tickscope:outcome', (given: ToServer['tickscope:outcome'] | undefined) => {
      const isWhole = given?.outcome?.is !== 'swapped' || Array.isArray(given.outcome.changed);
      if (given?.outcome && isWhole && typeof given.save === 'number') this.settle(given);
    });
  }

  /** Whether any open page, or a worker of one, runs a file. */
  isRunning(file: string): boolean {
    return [...this.server.ws.clients].some((client) => this.running.get(client)?.includes(file));
  }

  add(save: SavedFile): void {
    const number = this.saves.push({ ...save, said: new Set(), isHandedBack: false }) - 1;
    const { file, url, isAccepted } = save;
    this.send('tickscope:saved', { number, file, address: `${url}${number}-`, isAccepted });
  }

  textOf(number: number, path: string): string | undefined {
    return this.saves[number]?.path === path ? this.saves[number].text : undefined;
  }

  /** If this change of a file is a save that has been handed back to Vite: why. It answers once. */
  takeRefusal(path: string): string | undefined {
    const cause = this.refusals.get(path);
    this.refusals.delete(path);
    return cause;
  }

  send<Event extends keyof ToPage>(event: Event, data: ToPage[Event]): void {
    this.server.ws.send({ type: 'custom', event, data });
  }

  say(line: string): void {
    this.server.config.logger.info(`Tickscope: ${line.replace(/\p{Cc}+/gu, ' ')}`, { timestamp: true });
  }

  private settle(answer: ToServer['tickscope:outcome']): void {
    const save = this.saves[answer.save];
    if (save === undefined) return;
    const line = describe(save, answer);
    if (!save.said.has(line)) this.say(line);
    save.said.add(line);
    if (answer.outcome.is !== 'refused' || !save.isAccepted || save.isHandedBack) return;
    // Vite and all its plugins then treat the save as they would without Tickscope.
    save.isHandedBack = true;
    this.refusals.set(save.path, String(answer.outcome.cause));
    this.server.watcher.emit('change', save.path);
  }
}

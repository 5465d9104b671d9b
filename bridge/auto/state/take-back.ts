import { TickscopeError, tryEach } from '../../from-runtime.js';
import type { Recorder } from '../../history/recorder.js';
import type { Snapshot } from '../../history/snapshots/snapshot.js';
import { BackgroundTimer } from '../../transport/timers.js';
import type { Variable } from './variable.js';
import type { VariableRecords } from './variable-records.js';
import { nodesHeldIn, VariableRestore } from './variable-restore.js';
import type { WatchList } from './watch-list.js';
import type { SavedVariable } from './watched-variable.js';
import { takeWorldBack } from './world-take-back.js';

/** How the game was when a turn began. */
interface Start {
  /** Undefined for a world that cannot be restored. */
  readonly world: { readonly snapshot: Snapshot; readonly position: unknown } | undefined;
  readonly variables: Map<Variable, SavedVariable>;
}

/** Without history, the records are let go of after this long without a turn, as when the game has resumed. */
const IDLE_MS = 1000;

/** Takes back what a turn of a paused game's loop has changed in the world and in the variables. */
export class TakeBack {
  private readonly world: Recorder | undefined;
  private readonly list: WatchList;
  private readonly records: VariableRecords;
  private readonly hasHistory: () => boolean;
  private start: Start | undefined;
  private readonly idle = new BackgroundTimer(() => {
    if (this.start || this.hasHistory()) return;
    this.records.release();
    this.world?.release();
  });

  constructor(world: Recorder | string, list: WatchList, records: VariableRecords, hasHistory: () => boolean) {
    this.world = typeof world === 'string' || typeof world.restore === 'string' ? undefined : world;
    this.list = list;
    this.records = records;
    this.hasHistory = hasHistory;
  }

  get isOpen(): boolean {
    return this.start !== undefined;
  }

  begin(): void {
    const { world, list, records } = this;
    if (this.start)
      throw new TickscopeError('bad-argument', 'Cannot begin to take back a turn: the last one has not ended.');
    const before = world && { snapshot: world.capture(), position: world.position() };
    records.entitiesChanged();
    list.review();
    records.compare(({ plan }) => plan.mayHaveChanged, true);
    records.parents.note(records.latest + 1);
    this.start = { world: before, variables: new Map(records.saved.map((saved) => [saved.variable, saved])) };
  }

  /** Called once a variable that has just been added has its first record. */
  added(variable: Variable): void {
    const { saved } = this.list.of(variable);
    if (saved && !this.start?.variables.has(variable)) this.start?.variables.set(variable, saved);
  }

  /** It does nothing unless `begin` has been called. */
  end(): void {
    const { start, world } = this;
    if (start === undefined) return;
    this.start = undefined;
    if (!this.hasHistory()) this.idle.set(IDLE_MS);
    const takeBackWorld = () => {
      if (world === undefined || start.world === undefined) return;
      world.notePooled?.([...start.variables.values()]);
      takeWorldBack(world, start.world.snapshot, start.world.position);
    };
    tryEach([takeBackWorld, () => this.takeBackVariables(start)], (step) => step());
  }

  private takeBackVariables({ world, variables }: Start): void {
    const { list, records } = this;
    list.update();
    records.compare(({ plan }) => plan.mayHaveChanged, false);
    const isHeldByWorld = world && nodesHeldIn(world.snapshot);
    const wasInScene = (node: object) => records.parents.wasPlacedAt(node, Infinity) || isHeldByWorld?.(node) === true;
    const restore = new VariableRestore(list, records, { overwritten: undefined, wasInScene });
    restore.run([...variables.values()]);
    records.adopt(restore.restored);
  }
}

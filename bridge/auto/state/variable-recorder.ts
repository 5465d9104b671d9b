import { tryEach } from '../../from-runtime.js';
import type { IgnoreList } from '../../history/ignore-list.js';
import { unrecordedIn } from '../../history/left-out.js';
import type { Economy, Occasion, Recorder } from '../../history/recorder.js';
import { reuseIfSame, sameItems } from '../../history/snapshots/captured.js';
import { OverwriteLog } from '../../history/snapshots/overwrite-log.js';
import type { Snapshot } from '../../history/snapshots/snapshot.js';
import { ComparingPlan } from './comparing-plan.js';
import { read } from './game-variables.js';
import { isStore, STORE } from './not-state.js';
import type { VariableRecords } from './variable-records.js';
import { nodesHeldIn, VariableRestore } from './variable-restore.js';
import type { WatchList } from './watch-list.js';
import type { SavedVariable } from './watched-variable.js';
import { originalOf, takeWorldBack } from './world-take-back.js';

/** A world's snapshot, with the game's variables among its resources. */
interface SnapshotWithVariables extends Snapshot {
  readonly world: Snapshot;
  readonly variables: readonly SavedVariable[];
  readonly listed: readonly SavedVariable[];
  readonly unlisted: readonly SavedVariable[];
  /** Snapshots are numbered from 1, in the order they were made. */
  readonly number: number;
}

/** Records and restores a world together with the game's variables. */
export class VariableRecorder implements Recorder {
  readonly restore: Recorder['restore'];
  private readonly world: Recorder;
  private readonly list: WatchList;
  private readonly records: VariableRecords;
  private last: SnapshotWithVariables | undefined;
  /** While the world is in the past. */
  private overwritten: OverwriteLog | undefined;
  private leftOutByRestore: readonly string[] = [];
  private readonly foundLater: (this: SnapshotWithVariables, name: string) => SavedVariable | undefined;

  constructor(world: Recorder, list: WatchList, records: VariableRecords) {
    const { restore } = world;
    this.world = world;
    this.list = list;
    this.records = records;
    this.foundLater = function (name) {
      const variable = list.variables.variableNamed(name);
      return variable && list.of(variable).firstAfter(this.number);
    };
    this.restore =
      typeof restore === 'string'
        ? restore
        : (snapshot, position) =>
            this.put(snapshot as SnapshotWithVariables, () =>
              restore.call(world, (snapshot as SnapshotWithVariables).world, position),
            );
  }

  /** Whether history has a snapshot. */
  get isRecording(): boolean {
    return this.last !== undefined;
  }

  get stale(): ReadonlySet<string> | undefined {
    return this.records.stale;
  }

  capture(economy?: Economy, occasion?: Occasion): Snapshot {
    const { list, records } = this;
    const world = originalOf(this.world.capture(economy, occasion));
    const isRestructured = world.index !== this.last?.index;
    if (isRestructured) records.entitiesChanged();
    if (occasion !== 'inFrame') list.review();
    else list.update(isRestructured && list.refresh());
    records.compareFor(occasion, economy);
    const snapshot = this.combine(world);
    if (occasion !== 'inFrame') records.parents.note(snapshot.number);
    return snapshot;
  }

  catchUp(isFrameEnd: boolean): Snapshot | undefined {
    const { list, records, last } = this;
    if (last === undefined || !(isFrameEnd || records.isBehind)) return undefined;
    list.review();
    records.compare(({ plan }) => plan.state !== 'current' && (!isFrameEnd || plan.isDueAtFrameEnd()), true);
    const snapshot = this.combine(last.world);
    if (isFrameEnd) {
      ComparingPlan.frameEnded(list.state.map(({ plan }) => plan));
      records.parents.note(snapshot.number);
    }
    return snapshot === last ? undefined : snapshot;
  }

  position(): unknown {
    return this.world.position();
  }

  whyNotRestore(snapshot: Snapshot): string | undefined {
    return this.world.whyNotRestore?.((snapshot as SnapshotWithVariables).world);
  }

  leftOut(): string[] {
    // History itself finds what the listed variables lack.
    const unlisted = (this.last?.unlisted ?? []).flatMap(({ info, whole }) => {
      const what = unrecordedIn(whole.cell);
      return what === undefined ? [] : `${info.name}: ${what}`;
    });
    const stores = this.list.variables
      .active()
      .filter((variable) => isStore(read(variable)))
      .map(({ name }) => `${name}: ${STORE}`);
    return [...new Set([...(this.world.leftOut?.() ?? []), ...this.leftOutByRestore, ...unlisted, ...stores])];
  }

  ignore(list: IgnoreList): void {
    this.release();
    this.world.ignore?.(list);
    this.records.ignored = list;
  }

  keepPresent(): (isBack: boolean) => void {
    const ended = this.world.keepPresent?.();
    this.overwritten = new OverwriteLog();
    this.records.isInPast = true;
    return (isBack) => {
      this.overwritten = undefined;
      this.records.isInPast = false;
      ended?.(isBack);
    };
  }

  release(): void {
    this.last = undefined;
    this.records.release();
    this.world.release();
  }

  private combine(world: Snapshot): SnapshotWithVariables {
    const { last, records } = this;
    const { saved } = records;
    const isSame = last !== undefined && (saved === last.variables || sameItems(saved, last.variables));
    if (isSame && world === last.world) return last;
    const listed = isSame
      ? last.listed
      : reuseIfSame(
          saved.filter(({ isListed }) => isListed),
          last?.listed,
        );
    const unlisted = isSame
      ? last.unlisted
      : reuseIfSame(
          saved.filter(({ isListed }) => !isListed),
          last?.unlisted,
        );
    const hasSameResources = listed === last?.listed && world.resources === last.world.resources;
    const resources = hasSameResources ? last.resources : [...world.resources, ...listed];
    const { count, tables, index, hidden } = world;
    const { foundLater } = this;
    this.last = {
      count,
      tables,
      index,
      hidden,
      resources,
      unlisted,
      listed,
      world,
      variables: saved,
      foundLater,
      number: ++records.latest,
    };
    return this.last;
  }

  /** The variables come second, since the game's listeners may write them while the world is restored. */
  private put(wanted: SnapshotWithVariables, restoreWorld: () => void): void {
    this.overwritten?.undoAll();
    this.world.notePooled?.([...wanted.variables, ...this.records.saved]);
    tryEach([restoreWorld, () => this.putVariables(wanted)], (step) => step());
  }

  private putVariables(wanted: SnapshotWithVariables): void {
    const { world, list, records, overwritten } = this;
    const [restoredWorld, position] = [world.capture(), world.position()];
    records.entitiesChanged();
    list.review();
    // The game has not written what differs now, so it must not count as written by code that does not name it.
    for (const { plan } of list.state) plan.isReached = true;
    records.compare(() => true, false);
    const recorded = new Set(wanted.variables.map(({ variable }) => variable));
    const later = list
      .everKnown()
      .flatMap((watched) => (recorded.has(watched.variable) ? [] : (watched.firstAfter(wanted.number) ?? [])));
    const isHeldByWorld = nodesHeldIn(wanted.world);
    const wasInScene = (node: object) => records.parents.wasPlacedAt(node, wanted.number) || isHeldByWorld(node);
    const restore = new VariableRestore(list, records, { overwritten, wasInScene });
    restore.run([...wanted.variables, ...later]);
    this.leftOutByRestore = restore.leftOut;
    this.last = wanted;
    records.adopt(restore.restored);
    // A variable that was not compared at that moment may have written older values into objects that the world shares.
    if (restore.wroteObjects) takeWorldBack(world, restoredWorld, position);
  }
}

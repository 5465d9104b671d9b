import { IgnoreList } from '../../history/ignore-list.js';
import type { Economy, Occasion } from '../../history/recorder.js';
import { Captured, isSame, reuseIfSame, sameValue, Unwatched } from '../../history/snapshots/captured.js';
import { EntityDirectory } from '../../history/snapshots/entity-directory.js';
import { isObject } from '../../protocol/value-shape.js';
import { read } from './game-variables.js';
import { SceneParents } from './scene-parents.js';
import type { Variable } from './variable.js';
import { type CaptureRules, IGNORED, VariableCapturer } from './variable-capturer.js';
import type { WatchList } from './watch-list.js';
import { isAliasCell, type SavedVariable, type WatchedVariable } from './watched-variable.js';

/** The most that one variable may weigh: 12 MB of typed arrays, say. See `VariableCapturer` for the unit. */
const MAX_WEIGHT = 200_000;

/** The most that all may weigh together, apart from small ones. */
const MAX_TOTAL_WEIGHT = 400_000;
const ALWAYS_ALLOWED_WEIGHT = 4000;

const NO_KEYS: readonly string[] = [];

/** Keeps the record of each variable up to date, for one world. */
export class VariableRecords {
  ignored = new IgnoreList();
  /** The number of the latest snapshot. A variable that is first recorded now is missing from that one and all before. */
  latest = 0;
  /** While the world is in the past. The variables that keep the present are then not compared. */
  isInPast = false;
  readonly tooLarge = new WeakSet<object>();
  readonly parents = new SceneParents();
  private readonly list: WatchList;
  private directory: EntityDirectory | undefined;
  /** The variables that were recorded last time. */
  private recorded: readonly WatchedVariable[] = [];
  private all: readonly SavedVariable[] = [];
  private isOutdated = true;
  private totalWeight = 0;
  private order = 0;
  private releasedAt = 0;

  constructor(list: WatchList) {
    this.list = list;
  }

  /** The record of each variable. It is the same array until one changes. */
  get saved(): readonly SavedVariable[] {
    if (this.isOutdated)
      this.all = reuseIfSame(
        this.recorded.map(({ saved }) => saved).filter((saved) => saved !== undefined),
        this.all,
      );
    this.isOutdated = false;
    return this.all;
  }

  private get hasSnapshots(): boolean {
    return this.latest > this.releasedAt;
  }

  /** The names of the variables whose records may be out of date. */
  get stale(): ReadonlySet<string> | undefined {
    let names: Set<string> | undefined;
    for (const { plan, saved } of this.recorded) {
      if (plan.state !== 'stale' || saved === undefined) continue;
      names ??= new Set();
      names.add(saved.info.name);
    }
    return names;
  }

  /** Whether a snapshot has passed over any variable. */
  get isBehind(): boolean {
    return this.recorded.some(({ plan }) => plan.state !== 'current');
  }

  /** Compares the variables that are due at a snapshot. */
  compareFor(occasion: Occasion | undefined, economy: Economy | undefined): void {
    const skipped = economy?.skipped.size ? economy.skipped : undefined;
    const isDue = ({ plan, saved }: WatchedVariable) => {
      if (occasion === 'inFrame') return plan.isDueInFrame(skipped?.has(saved?.info.name ?? '') ?? false);
      return occasion === undefined || plan.isDueAtFrameEnd();
    };
    this.compare(isDue, true, economy?.costs);
  }

  /** Compares the variables that `isDue` picks. `isLasting` is false if what differs is about to be undone. */
  compare(isDue: (watched: WatchedVariable) => boolean, isLasting: boolean, costs?: Map<string, number>): void {
    const { state, variables } = this.list;
    if (state !== this.recorded) this.follow(state);
    let capturer: VariableCapturer | undefined;
    this.totalWeight = state.reduce((sum, { plan }) => sum + plan.weight, 0);
    for (const watched of state) {
      const { saved, variable, plan } = watched;
      if (saved && (!isDue(watched) || (this.isInPast && variables.keepsPresent(variable)))) continue;
      // Most variables hold a number or the like, which needs no capturer to tell that it is the same.
      if (saved && isSame(saved.whole.cell, watched.value) && saved.info.name === watched.name) {
        plan.compared(0, false);
        continue;
      }
      capturer ??= this.newCapturer();
      const start = costs ? performance.now() : 0;
      const isChanged = this.record(watched, capturer, isLasting);
      this.totalWeight -= plan.weight;
      plan.compared(capturer.weight, isChanged);
      this.totalWeight += plan.weight;
      // A large one is compared once a frame anyway, so thinning it would save nothing.
      if (costs && saved && !plan.isLarge)
        costs.set(saved.info.name, (costs.get(saved.info.name) ?? 0) + performance.now() - start);
      if (!isChanged || !isLasting) continue;
      for (const each of [watched, ...watched.aliases]) variables.onChange?.(each.variable);
    }
  }

  /** Records the value that a variable has before its first write. It may be called in the middle of a system. */
  added(variable: Variable): void {
    const { list } = this;
    const watched = list.of(variable);
    if (watched.saved && this.recorded.includes(watched)) return;
    watched.value = read(variable);
    watched.isState = list.variables.isState(watched.value);
    watched.saved = undefined;
    if (!watched.isState) return;
    const mayShare = isObject(watched.value) && !list.contents.isEntity(watched.value);
    const holdsSame = (other: WatchedVariable) => other !== watched && other.value === watched.value && other.saved;
    watched.primary = (mayShare ? list.state.find(holdsSame)?.primary : undefined) ?? watched;
    const capturer = this.newCapturer();
    this.record(watched, capturer, false);
    this.totalWeight += capturer.weight - watched.plan.weight;
    watched.plan.weight = capturer.weight;
  }

  /** Continues from records that have just been restored. */
  adopt(restored: readonly SavedVariable[]): void {
    for (const saved of restored) {
      const watched = this.list.of(saved.variable);
      if (watched.saved) watched.saved = saved;
    }
    this.isOutdated = true;
  }

  /** Called when entities may have come or gone. */
  entitiesChanged(): void {
    this.directory?.review();
  }

  release(): void {
    for (const watched of this.list.everKnown()) watched.release();
    this.recorded = [];
    this.all = [];
    this.isOutdated = true;
    this.directory = undefined;
    this.releasedAt = this.latest;
  }

  private follow(state: readonly WatchedVariable[]): void {
    const staying = new Set(state);
    for (const watched of this.recorded) if (!staying.has(watched)) watched.saved = undefined;
    this.recorded = state;
    this.isOutdated = true;
  }

  private newCapturer(): VariableCapturer {
    const { contents, variables, followed } = this.list;
    const { identify } = contents;
    const { worlds } = variables;
    if (identify.isGone) this.directory ??= new EntityDirectory(identify);
    const rules: CaptureRules = {
      identify,
      directory: this.directory,
      tooLarge: this.tooLarge,
      parents: this.parents,
      isOthers: (object) =>
        followed.has(object) || worlds.some((world) => world.owns(object) || world.isEntity(object)),
    };
    return new VariableCapturer(rules);
  }

  /** Brings a variable's record up to date. Returns whether the game has changed its value. */
  private record(watched: WatchedVariable, capturer: VariableCapturer, isLasting: boolean): boolean {
    const { saved: before, variable } = watched;
    const earlier = before?.whole.cell;
    const cell = this.cellOf(watched, earlier, capturer);
    if (before && isSame(cell, earlier) && before.info.name === watched.name) return false;
    const resource = this.list.resourceOf(watched);
    const isAlias = isAliasCell(cell) || isAliasCell(earlier);
    const sourceOf = (each: unknown) => (each instanceof Captured ? each.source : each);
    const isChanged =
      before !== undefined && (isAlias ? sourceOf(cell) !== sourceOf(earlier) : !sameValue(cell, earlier));
    watched.hasChanged ||= isChanged && isLasting;
    const isListed = this.list.isListed(watched);
    watched.saved = { ...resource.snapshotOf(cell), whole: { cell }, variable, isListed, order: ++this.order };
    if (before === undefined && this.hasSnapshots) watched.arrived(this.latest, watched.saved);
    this.isOutdated = true;
    return isChanged;
  }

  private cellOf(watched: WatchedVariable, earlier: unknown, capturer: VariableCapturer): unknown {
    const { value, primary } = watched;
    const { ignored } = this;
    capturer.weight = 0;
    if (primary !== watched) return isAliasCell(earlier) && earlier.source === value ? earlier : new Unwatched(value);
    let ignoredKeys = NO_KEYS;
    if (ignored.paths.length > 0) {
      const resource = this.list.resourceOf(watched);
      const { name, fieldNames } = resource;
      if (ignored.hasAll(name, fieldNames === undefined)) return IGNORED;
      ignoredKeys = fieldNames?.filter((field) => ignored.has(name, field)) ?? NO_KEYS;
    }
    if (typeof value !== 'object' && typeof value !== 'symbol') return value;
    return capturer.captureVariable(
      value,
      isAliasCell(earlier) ? undefined : earlier,
      this.limitFor(watched),
      ignoredKeys,
    );
  }

  private limitFor(watched: WatchedVariable): number {
    const others = this.totalWeight - watched.plan.weight;
    return Math.min(MAX_WEIGHT, Math.max(ALWAYS_ALLOWED_WEIGHT, MAX_TOTAL_WEIGHT - others));
  }
}

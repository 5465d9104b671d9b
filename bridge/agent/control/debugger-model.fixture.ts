// What the debugger should do, said as simply as possible. It has no snapshots, listeners or watchers: a system is a
// record, the world is three numbers, and history is a list of copies.

/** A system takes its number on by one, from 3 back to 0. */
export const nextValue = (value) => (value + 1) % 4;

export class DebuggerModel {
  /** `cursor` is the index after the last system that has run in this frame. `edits` counts edits, undos and redos. */
  world = { frame: 0, cursor: 0, values: { a: 0, b: 0, c: 0 }, edits: 0 };
  isPaused = false;
  isPausedByGame = false;
  stop = null;
  breakpoints = [];
  /** The breakpoints that have stopped the world before anything ran, and in which frame. */
  passes = { frame: -1, breakpoints: [] };
  /** The switches from before a solo. */
  beforeSolo = [];
  done = [];
  undone = [];

  /** Each system is `{ name, field, every, always, rings, throws }`. An `always` one writes `inline`, which is not modelled. */
  constructor(systems) {
    this.systems = systems.map((system) => ({ ...system, enabled: true }));
  }

  get next() {
    const { frame, cursor } = this.world;
    return this.systems.slice(cursor).find(({ enabled, every = 1 }) => enabled && (frame + 1) % every === 0);
  }

  get hasWaitingHit() {
    return this.breakpoints.some(({ isWaiting }) => isWaiting);
  }

  /** Runs to the end of the frame, or to a stop. */
  advance(oneSystem = false) {
    const { world } = this;
    this.stop = null;
    if (this.stopForWaitingHits()) return;
    for (let hasRun = false; this.next; hasRun = true) {
      const system = this.next;
      if (this.stop || (oneSystem && hasRun)) return;
      const isDue = ({ spec }) => spec.kind === 'system' && spec.system === system.name;
      if (!oneSystem && this.stopBefore(isDue, system)) return;
      world.cursor = this.systems.indexOf(system) + 1;
      this.run(system);
    }
    world.frame++;
    world.cursor = 0;
    this.passes.breakpoints = [];
    this.stopAfter(({ spec }) => spec.kind === 'frame' && spec.frame === world.frame);
  }

  run(system) {
    const { values } = this.world;
    const { field, always, rings, throws } = system;
    if (!this.stop) this.passes.breakpoints = [];
    if (!always) values[field] = nextValue(values[field]);
    const [rung] = this.fire(({ spec }) => rings && spec.kind === 'event');
    if (throws && values[field] === 3) this.stopWith({ kind: 'error', label: 'Three' }, system);
    else if (rung) this.stopWith({ kind: 'breakpoint', label: rung.label }, system);
    this.stopAfter((breakpoint) => this.sees(breakpoint, field), system);
  }

  /** The world keeps its place, and so the breakpoints that it passes there. */
  runOutOfTurn(system) {
    const passes = { ...this.passes };
    this.run(system);
    this.passes = passes;
  }

  /** The game writes a number, or emits its event, outside any system. */
  writeOutside(field) {
    this.world.values[field]++;
    for (const each of this.breakpoints) each.isWaiting = each.enabled && this.sees(each, field);
  }

  ringOutside() {
    for (const each of this.breakpoints) each.isWaiting = each.enabled && each.spec.kind === 'event';
    if (!this.stop) this.stopForWaitingHits();
  }

  stopForWaitingHits() {
    const stops = this.stopBefore(({ isWaiting }) => isWaiting);
    for (const each of this.breakpoints) each.isWaiting = false;
    return stops;
  }

  addBreakpoint(spec, { id, label }) {
    this.breakpoints = this.breakpoints.filter((other) => other.label !== label);
    this.breakpoints.push({ id, label, spec, enabled: true, hits: 0, isWaiting: false });
  }

  solo(chosen) {
    for (const [system, enabled] of this.beforeSolo) system.enabled = enabled;
    const affected = chosen ? this.systems.filter((system) => !system.always || system === chosen) : [];
    this.beforeSolo = affected.map((system) => [system, system.enabled]);
    for (const system of affected) system.enabled = system === chosen;
  }

  edit(field, value) {
    const { world } = this;
    this.done.push({ field, before: world.values[field], after: value, at: ++world.edits });
    this.undone = [];
    world.values[field] = value;
  }

  undoOrRedo(direction) {
    const [from, to] = direction === 'undo' ? [this.done, this.undone] : [this.undone, this.done];
    const step = from.pop();
    this.world.values[step.field] = direction === 'undo' ? step.before : step.after;
    to.push({ ...step, at: ++this.world.edits });
  }

  /** The past that the world is in becomes its present. */
  dropFuture() {
    const isKept = ({ at }) => at <= this.world.edits;
    [this.done, this.undone] = [this.done.filter(isKept), this.undone.filter(isKept)];
    this.stop = null;
    for (const each of this.breakpoints) each.isWaiting = false;
  }

  /** The world as it would be at the end of this frame, if nothing stopped it. */
  finishedFrame() {
    const copy = new DebuggerModel([]);
    copy.systems = this.systems.map((system) => ({ ...system, throws: false }));
    copy.world = structuredClone(this.world);
    copy.advance();
    return copy.world;
  }

  /** Whether a breakpoint fires for the change that `field` has just had. */
  sees({ spec }, field) {
    if (spec.kind === 'change') return spec.path === `Count.${field}`;
    return spec.kind === 'query' && spec.query === `Count.${field} == ${this.world.values[field]}`;
  }

  fire(test) {
    const fired = this.breakpoints.filter((each) => each.enabled && test(each));
    for (const each of fired) each.hits++;
    return fired;
  }

  stopBefore(test, system) {
    const { frame } = this.world;
    const passed = this.passes.frame === frame ? this.passes.breakpoints : [];
    const fired = this.fire((each) => test(each) && !passed.includes(each));
    if (fired.length === 0) return false;
    this.stopWith({ kind: 'breakpoint', label: fired[0].label }, system);
    if (system) this.stop.frame = frame + 1;
    this.passes = { frame, breakpoints: [...passed, ...fired] };
    return true;
  }

  stopAfter(test, system) {
    const [first] = this.fire(test);
    if (first && !this.stop) this.stopWith({ kind: 'breakpoint', label: first.label }, system);
  }

  stopWith(reason, system) {
    this.stop = { ...reason, system: system?.name ?? null };
    if (this.world.cursor > 0) this.stop.frame = this.world.frame + 1;
    this.passes = { frame: -1, breakpoints: [] };
    this.isPaused = true;
  }
}

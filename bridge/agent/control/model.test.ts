import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GAMES, MORE_GAMES } from './counting-games.fixture.js';
import { DebuggerModel, nextValue } from './debugger-model.fixture.js';

// For a deeper search after a change to stops or history, set these in the environment.
const RUNS = Number(process.env.MODEL_RUNS ?? 70);
const SEED = Number(process.env.MODEL_SEED ?? 14);

/** An `ownLoop` cannot be suspended. Only the runtime has events, `every`, and a pause of the game's own. */
const KINDS = [
  { game: 'the runtime', history: true, runtime: true },
  { game: 'the runtime', history: false, runtime: true },
  { game: 'miniplex with scope.schedule', history: true },
  { game: 'miniplex with scope.system and scope.frame', history: true, ownLoop: true },
  { game: 'bitecs 0.4 with scope.system alone', history: true, ownLoop: true },
];

const field = fc.constantFrom('a', 'b', 'c');
const index = fc.nat(11);
const sometimes = fc.constantFrom(false, false, false, true);
const pick = (list, at) => list[at % list.length];

const systemsFor = ({ runtime }) =>
  fc
    .array(
      fc.record({ field, every: fc.constantFrom(1, 1, 2, 3), always: sometimes, rings: sometimes, throws: sometimes }),
      { minLength: 2, maxLength: 4 },
    )
    .map((systems) =>
      systems.map(({ field, every, always, rings, throws }, i) => ({
        name: `s${i}`,
        field: always ? 'inline' : field,
        every: runtime && every > 1 ? every : undefined,
        always,
        rings: runtime && rings,
        throws: throws && !always,
      })),
    );

const command = (weight, name, ...args) => ({ weight, arbitrary: fc.tuple(fc.constant(name), ...args) });
const breakpoint = (weight, kind, ...args) => command(weight, 'addBreakpoint', fc.constant(kind), ...args);

const commandsFor = ({ runtime, history }) =>
  fc.array(
    fc.oneof(
      command(8, 'tick'),
      command(1, 'pause'),
      command(5, 'resume'),
      command(6, 'step', fc.integer({ min: 1, max: 3 })),
      command(5, 'stepSystem'),
      command(1, 'runOnce', index),
      command(3, 'toggleSystem', index),
      command(1, 'solo', fc.option(index, { freq: 2 })),
      breakpoint(3, 'system', index),
      breakpoint(2, 'change', fc.constantFrom('a', 'b', 'c', 'inline')),
      breakpoint(1, 'query', field, fc.nat(3)),
      breakpoint(1, 'frame', fc.nat(3)),
      command(2, 'toggleBreakpoint', index),
      command(1, 'removeBreakpoint', index),
      command(5, 'writeOutside', field),
      command(2, 'edit', field),
      ...(runtime ? [breakpoint(1, 'event'), command(1, 'ringOutside'), command(1, 'toggleGamePause')] : []),
      ...(history ? [command(4, 'seek', index), command(1, 'seekNow'), command(2, 'undo'), command(1, 'redo')] : []),
    ),
    { maxLength: 50, size: 'max' },
  );

/** A real game with its viewer, and the model beside it. Each command is given to both, or to neither if it does not apply. */
class Twins {
  /** Each moment that has been seen and is still in history, with the model's world at it. */
  visited = [];
  /** The moment that the world is at. */
  moment = undefined;
  /** While the world is in the past: the model's present, if that is known. */
  present = undefined;
  /** The moment at which a stop or a step holds a game's own loop, short of the end of its frame. */
  heldAt = undefined;
  mayThrow = false;

  /** Whether a seek has taken the world to the past. */
  get isRewound() {
    return this.status.past !== null && this.moment !== this.heldAt;
  }

  async start(kind, systems) {
    const run = ({ field, always, rings, throws }, { read, add, ring }) => {
      const before = read()[field];
      add(field, always ? 1 : nextValue(before) - before);
      if (rings) ring();
      if (throws && this.mayThrow && read()[field] === 3) throw new Error('Three');
    };
    this.kind = kind;
    this.real = await { ...GAMES, ...MORE_GAMES }[kind.game](
      systems.map((system) => ({ ...system, run: (tools) => run(system, tools) })),
      { via: 'port', history: kind.history && { everySystem: true } },
    );
    this.game = this.real.game;
    this.model = new DebuggerModel(systems);
    this.entity = (await this.game.query('Count')).rows[0].id;
    // A game's own loop has to have run once before it can be stepped.
    await this.real.tick();
    this.model.world = this.model.finishedFrame();
    this.mayThrow = true;
    this.systemIds = new Map((await this.game.systems()).map(({ name, id }) => [name, id]));
    this.status = await this.game.status();
    await this.visit();
  }

  async tick() {
    const { model } = this;
    await this.real.tick();
    if (model.isPaused || model.isPausedByGame) return;
    await this.goOn(() => {
      // A game's own loop first finishes a frame that was begun, and then runs the one that it has called for.
      const finishesFirst = this.kind.ownLoop && this.status.midFrame;
      model.advance();
      if (finishesFirst && !model.stop) model.advance();
    });
  }

  async pause() {
    await this.game.pause();
    this.model.isPaused = true;
  }

  async resume() {
    const { model } = this;
    const { frame, stop } = await this.game.resume();
    if (!model.isPaused) model.isPausedByGame = false;
    model.isPaused = false;
    await this.goOn(() => {
      model.stop = null;
      // If the rest of the frame is recorded, a game's own loop goes through it at once.
      if (this.kind.ownLoop && (stop || frame > model.world.frame)) model.advance();
    }, false);
  }

  step(frames) {
    return this.runPaused(this.game.step(frames), (model) => {
      model.advance();
      for (let i = 1; i < frames && !model.stop; i++) model.advance();
    });
  }

  stepSystem() {
    return this.runPaused(this.game.stepSystem(), (model) => model.advance(true));
  }

  runOnce(at) {
    const system = pick(this.model.systems, at);
    return this.runPaused(this.game.runOnce(system.name), (model) => {
      model.stop = null;
      model.stopForWaitingHits();
      model.runOutOfTurn(system);
    });
  }

  async toggleSystem(at) {
    const system = pick(this.model.systems, at);
    system.enabled = !system.enabled;
    await this.game.setSystemEnabled(system.name, system.enabled);
  }

  async solo(at) {
    const system = at === null ? undefined : pick(this.model.systems, at);
    await this.game.solo(system?.name ?? null);
    this.model.solo(system);
  }

  async addBreakpoint(kind, first, second) {
    const { model } = this;
    const details = {
      system: () => ({ system: pick(model.systems, first).name }),
      change: () => ({ id: this.entity, path: `Count.${first}` }),
      query: () => ({ query: `Count.${first} == ${second}` }),
      frame: () => ({ frame: model.world.frame + 1 + first }),
      event: () => ({ name: 'Rang' }),
    };
    const spec = { kind, ...details[kind]() };
    model.addBreakpoint(spec, await this.game.addBreakpoint(spec));
  }

  async toggleBreakpoint(at) {
    const chosen = pick(this.model.breakpoints, at);
    if (!chosen) return;
    Object.assign(chosen, { enabled: !chosen.enabled, isWaiting: false });
    await this.game.setBreakpointEnabled(chosen.id, chosen.enabled);
  }

  async removeBreakpoint(at) {
    const chosen = pick(this.model.breakpoints, at);
    if (!chosen) return;
    this.model.breakpoints = this.model.breakpoints.filter((other) => other !== chosen);
    await this.game.removeBreakpoint(chosen.id);
  }

  /** It prefers a number that a breakpoint watches, since a write to another sets off nothing. */
  writeOutside(fallback) {
    if (this.status.past || this.model.hasWaitingHit) return;
    const isWatched = (each) => this.model.breakpoints.some(({ spec }) => spec.path === `Count.${each}`);
    const name = [fallback, 'a', 'b', 'c'].find(isWatched) ?? fallback;
    this.real.add(name, 1);
    this.model.writeOutside(name);
  }

  ringOutside() {
    if (this.status.past || this.model.hasWaitingHit) return;
    this.real.ring();
    this.model.ringOutside();
  }

  toggleGamePause() {
    this.model.isPausedByGame = !this.model.isPausedByGame;
    this.real.world.paused = this.model.isPausedByGame;
  }

  async edit(name) {
    const value = nextValue(this.model.world.values[name] + 1);
    await this.game.set(this.entity, `Count.${name}`, value);
    this.beforeCommand();
    await this.goOn(() => this.model.edit(name, value));
  }

  undo() {
    return this.undoOrRedo('undo', this.model.done);
  }

  redo() {
    return this.undoOrRedo('redo', this.model.undone);
  }

  /** Counts back from the latest, since most faults are near it. */
  async seek(at) {
    const { moment, world } = pick(this.visited.toReversed(), at);
    await this.game.seek({ moment });
    this.moveTo(world);
    this.moment = moment;
    this.leaveStopIfPassed();
  }

  async seekNow() {
    if (!this.status.past || !this.present) return;
    await this.game.seek('now');
    this.moveTo(this.present);
    await this.visit();
    this.leaveStopIfPassed();
  }

  leaveStopIfPassed() {
    if (this.heldAt === undefined || this.moment <= this.heldAt) return;
    this.heldAt = undefined;
    this.model.stop = null;
  }

  /** Detaches, and plays on. */
  async finish() {
    const { model, real } = this;
    if (this.status.past && !this.present) await this.edit('a').then(() => this.compare());
    if (this.status.past) model.world = this.present;
    if (model.isPausedByGame) this.toggleGamePause();
    await this.game.setSpeed(0.1);
    real.scope.close();
    this.mayThrow = false;
    for (const system of model.systems) system.enabled = true;
    const frameBefore = model.world.frame;
    await real.tick();
    await real.tick();
    while (model.world.frame < real.frame()) model.world = model.finishedFrame();
    expect(real.frame()).toBeGreaterThanOrEqual(frameBefore + 2);
    expect(real.read()).toMatchObject(model.world.values);
  }

  async compare() {
    const { model, game } = this;
    const { world, stop, next } = model;
    const [status, breakpoints] = await Promise.all([game.status(), game.breakpoints()]);
    const paused = model.isPaused || model.isPausedByGame;
    this.status = status;
    expect({
      ...status,
      values: this.real.read(),
      pausedByGame: status.pausedByGame ?? false,
      hits: breakpoints.map(({ label, hits }) => `${label}: ${hits}`),
      steps: [status.undo !== null, status.redo !== null],
    }).toMatchObject({
      frame: world.frame,
      // A stop before a frame's first system may count as inside that frame, or as before it.
      ...(world.cursor > 0 && { midFrame: true }),
      values: world.values,
      paused,
      pausedByGame: model.isPausedByGame,
      stop,
      next: paused && next ? this.systemIds.get(next.name) : null,
      hits: model.breakpoints.map(({ label, hits }) => `${label}: ${hits}`),
      steps: [model.done, model.undone].map(({ length }) => length > 0 && this.kind.history && !this.isRewound),
    });
  }

  async runPaused(reply, advance) {
    const code = await reply.then(
      () => undefined,
      (error) => error.code,
    );
    this.model.isPaused = true;
    await this.goOn(() => advance(this.model));
    expect(code).toBe(this.model.stop?.kind === 'error' ? 'system-failed' : undefined);
  }

  async undoOrRedo(direction, steps) {
    if (this.isRewound || steps.length === 0) return;
    await this.game[direction]();
    this.beforeCommand();
    await this.goOn(() => this.model.undoOrRedo(direction));
  }

  beforeCommand() {
    if (!this.model.stop && !this.status.past) this.model.stopForWaitingHits();
  }

  moveTo(world) {
    const { model } = this;
    this.beforeCommand();
    if (!this.status.past) this.present = model.world;
    model.world = structuredClone(world);
    model.isPaused = true;
  }

  /** Changes the model from wherever the world is, which drops the future if that is the past. */
  async goOn(change, isRecorded = true) {
    const { model } = this;
    const wasPast = this.status.past !== null;
    if (wasPast) {
      this.visited = this.visited.filter(({ moment }) => moment <= this.moment);
      model.dropFuture();
    }
    // With no system left to run, history makes this very moment the end of the frame.
    if (model.world.cursor > 0 && !model.next) this.visited = this.visited.filter(({ moment }) => moment < this.moment);
    change();
    // A game's own loop that has stopped in the middle of a frame has really finished it.
    this.present = wasPast ? undefined : model.finishedFrame();
    if (isRecorded || wasPast) await this.visit();
    this.heldAt = this.kind.ownLoop && (await this.game.status()).past ? this.moment : undefined;
  }

  async visit() {
    if (!this.kind.history) return;
    this.moment = (await this.game.changes()).to.moment;
    this.visited = this.visited.filter(({ moment }) => moment !== this.moment);
    this.visited.push({ moment: this.moment, world: structuredClone(this.model.world) });
  }
}

test.each(KINDS)('the debugger does what its model does, on $game (history: $history)', async (kind) => {
  const check = async (systems, commands) => {
    const twins = new Twins();
    try {
      await twins.start(kind, systems);
      for (const [name, ...args] of commands) {
        await twins[name](...args);
        await twins.compare();
      }
      await twins.finish();
    } finally {
      twins.real?.scope.close();
    }
  };
  await fc.assert(fc.asyncProperty(systemsFor(kind), commandsFor(kind), check), { seed: SEED, numRuns: RUNS });
});

import { expect } from '@playwright/test';

const QUICKLY = { intervals: [20] };

const sorted = (places) => places.map(String).sort();

/** three.js announces each scene to its browser extension, which is the way to a scene that React keeps to itself. */
export function collectThreeScenes() {
  window.threeScenes = [];
  window.__THREE_DEVTOOLS__ = new EventTarget();
  window.__THREE_DEVTOOLS__.addEventListener('observe', ({ detail }) => {
    if (detail.isScene) window.threeScenes.push(detail);
  });
}

/** Where the canvas has green, the colour of the player alone: from 0 at its left to 1 at its right, or NaN. */
async function findGreen() {
  // WebGL's pixels can be read only in the animation frame that drew them.
  await new Promise(requestAnimationFrame);
  const [width, height] = [160, 100];
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context.drawImage(document.querySelector('canvas'), 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  const columns = [];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [red, green, blue, alpha] = data.subarray(pixel * 4);
    if (alpha > 200 && green > 100 && green > 2 * red && green > 1.4 * blue) columns.push(pixel % width);
  }
  return columns.reduce((sum, column) => sum + column, 0) / columns.length / width;
}

/** Plays one of the example games in a page, with a client on its world. */
export class ExamplePlayer {
  constructor(example, page, client) {
    this.example = example;
    this.page = page;
    this.client = client;
  }

  /** Loads the game, and pauses it once it has run a whole frame with its player. */
  async open(url) {
    await this.page.addInitScript(collectThreeScenes);
    const [game] = await Promise.all([this.client.world(undefined, { timeout: 90_000 }), this.page.goto(url)]);
    this.game = game;
    await expect.poll(async () => (await game.status()).frame, { ...QUICKLY, timeout: 60_000 }).toBeGreaterThan(1);
    await game.pause();
    [{ id: this.id }] = (await game.query(this.example.player)).rows;
  }

  async holdKeys() {
    for (const key of this.example.keys) await this.page.keyboard.down(key);
  }

  /**
   * Lets the game's own loop run for some frames, and gives the frame at which it then stands. The games cap `dt`, so a
   * count of frames limits what can happen to the player, however slow the machine.
   */
  async play(frames) {
    const { game } = this;
    const frame = (await game.status()).frame + frames;
    const breakpoint = await game.addBreakpoint({ kind: 'frame', frame });
    await game.resume();
    await expect.poll(() => game.status(), QUICKLY).toMatchObject({ frame, paused: true });
    await game.removeBreakpoint(breakpoint.id);
    return frame;
  }

  /** The entities that history has in a frame, each with an id and a place. */
  async recorded(frame) {
    const { body, placeOf } = this.example;
    const { rows } = await this.game.query(body, { frame, limit: 1000 });
    return rows.map(({ id, components }) => ({ id, place: placeOf(components[body]) }));
  }

  /** Waits until the scene has one picture for each entity of that frame, at its exact place, and no other. */
  async expectSceneOf(frame) {
    const places = sorted((await this.recorded(frame)).map(({ place }) => place));
    expect(places.length).toBeGreaterThan(0);
    await expect.poll(async () => sorted(await this.page.evaluate(this.example.drawn)), QUICKLY).toEqual(places);
  }

  /** Waits until the player's pixels are on the 'left' or the 'right' of the canvas, or 'nowhere'. */
  async expectPlayerDrawn(side) {
    const sideOf = (x) => (Number.isNaN(x) ? 'nowhere' : x < 0.45 ? 'left' : x > 0.55 ? 'right' : 'middle');
    await expect.poll(async () => sideOf(await this.page.evaluate(findGreen)), QUICKLY).toBe(side);
  }

  /** Edits the player's place to one side, and waits for the picture to follow. */
  async movePlayer(side) {
    const { x } = this.example;
    await this.game.set(this.id, x.path, x[side]);
    await this.expectPlayerDrawn(side);
  }

  /** The systems, or other sources, that have set a value. */
  async writersOf(id, path) {
    const writes = (await this.game.writes(id, path)).filter(({ kind }) => kind === 'set');
    return [...new Set(writes.map(({ system, source }) => system ?? source))];
  }

  /** Gives the game's loop a few turns, in which a paused game must change nothing. */
  animationFrames() {
    return this.page.evaluate(async () => {
      for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
    });
  }

  async state() {
    await this.animationFrames();
    return this.page.evaluate(this.example.state);
  }

  expectGameOver(isOver) {
    return expect.poll(() => this.page.evaluate(this.example.isOver), QUICKLY).toBe(isOver);
  }
}

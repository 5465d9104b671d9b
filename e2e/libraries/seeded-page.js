/**
 * Runs in a page before its scripts, and makes it repeatable: `Math.random` is seeded, and the clocks and animation
 * frames move only in `window.runFrames(count)`. That gives the real milliseconds that each frame's callbacks took.
 */
export function seedPage() {
  const realNow = performance.now.bind(performance);
  const waiting = new Map();
  let [seed, time, ids] = [1, 1000, 0];
  Math.random = () => {
    seed = (seed * 16807) % 2147483647;
    return seed / 2147483647;
  };
  performance.now = () => time;
  Date.now = () => 1_700_000_000_000 + time;
  window.requestAnimationFrame = (callback) => waiting.set(++ids, callback) && ids;
  window.cancelAnimationFrame = (id) => void waiting.delete(id);
  window.wantsFrame = () => waiting.size > 0;

  const nextTask = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
  window.runFrames = async (count) => {
    const spent = [];
    for (let frame = 0; frame < count; frame++) {
      time += 40;
      const start = realNow();
      for (const [id, callback] of [...waiting]) if (waiting.delete(id)) callback(time);
      for (let i = 0; i < 20; i++) await undefined;
      spent.push(realNow() - start);
      // React renders, commits and runs effects in tasks of its own.
      for (let i = 0; i < 8; i++) await nextTask();
    }
    return spent;
  };
}

/** Leaves out WebGL's drawing, which in software takes far longer than a game's own code. */
export function skipDrawing() {
  for (const { prototype } of [WebGLRenderingContext, WebGL2RenderingContext])
    for (const name of ['drawArrays', 'drawElements', 'clear']) prototype[name] = () => {};
}

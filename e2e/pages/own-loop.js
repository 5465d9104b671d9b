// A game that keeps its own animation frames, in the shape that the page's address names.
import { World } from 'miniplex';
import { inspect } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';

const { shape, url } = Object.fromEntries(new URLSearchParams(location.search));
const ship = { moved: 0, aged: 0, elapsed: 0 };
const scope = inspect(fromMiniplex(new World([{ Ship: ship }])), { url });
const seen = { ship, drawn: undefined, displayFrames: 0, loopCalls: 0, dts: [] };
window.seen = seen;

const move = scope.system('move', () => ship.moved++);
const age = scope.system('age', () => ship.aged++);
const draw = scope.system('draw', () => Object.assign(seen, { drawn: ship.moved }), { always: true });

function everyFrame(callback) {
  requestAnimationFrame(() => everyFrame(callback));
  callback();
}

function frameFunction(wait) {
  let last;
  const run = (now) => {
    const dt = now - (last ?? now);
    last = now;
    seen.dts.push(dt);
    seen.loopCalls++;
    ship.elapsed += dt;
    move();
    age();
    draw();
    if (!seen.isOver) requestAnimationFrame((time) => update(time));
  };
  const update = scope.frame(wait ? (now) => Promise.resolve(now).then(run) : run);
  requestAnimationFrame(update);
}

const SHAPES = {
  function: () => frameFunction(false),
  async: () => frameFunction(true),
  engine: () => {
    const update = scope.frame(() => [move(), draw()]);
    requestAnimationFrame(() => everyFrame(() => seen.isOver || update()));
  },
  'two loops': () => {
    const render = scope.system(
      'render',
      () => {
        requestAnimationFrame(render);
        seen.loopCalls++;
      },
      { always: true },
    );
    requestAnimationFrame(render);
    requestAnimationFrame(() => everyFrame(move));
  },
  callbacks: () => {
    for (const system of [move, () => Promise.resolve().then(age), draw])
      requestAnimationFrame(() => everyFrame(system));
  },
};

requestAnimationFrame(() => everyFrame(() => seen.displayFrames++));
SHAPES[shape]();

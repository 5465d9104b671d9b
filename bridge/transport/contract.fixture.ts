/**
 * What every transport must do. Each case takes two joined ends and gives what it saw, to be compared with `expected`.
 * It needs no test runner, so that the same cases run in Node and in a browser.
 */
function record(transport) {
  const log = [];
  let wake = () => {};
  const note = (entry) => {
    log.push(entry);
    wake();
  };
  const stop = transport.listen({ message: note, closed: () => note('(closed)') });
  const until = async (last) => {
    while (!log.includes(last))
      await new Promise((resolve) => {
        wake = resolve;
      });
    return log;
  };
  return { log, stop, until };
}

/** Runs at the far end: it echoes, and closes when told to. It resolves to what it heard once either end has closed. */
export function echo(transport) {
  const heard = [];
  return new Promise((resolve) => {
    transport.listen({
      message: (text) => {
        heard.push(text.slice(0, 20));
        transport.send(text);
        if (text !== 'hang up') return;
        transport.close();
        transport.send('too late');
        resolve(heard);
      },
      closed: () => resolve([...heard, '(closed)']),
    });
  });
}

const numbers = Array.from({ length: 500 }, (_, i) => String(i));

export const CONTRACT = {
  'delivers in order, and never within the call that sent': {
    expected: { during: 0, log: numbers },
    async run(near) {
      const { log, until } = record(near);
      for (const text of numbers) near.send(text);
      return { during: log.length, log: await until('499') };
    },
  },
  'carries any text whole': {
    expected: [true, true, true],
    async run(near) {
      const texts = ['', 'é😀\u0000\n"', 'x'.repeat(3_000_000)];
      const { until } = record(near);
      for (const text of texts) near.send(text);
      return (await until(texts[2])).map((text, i) => text === texts[i]);
    },
  },
  'stops calling a listener that has stopped': {
    expected: ['a'],
    async run(near) {
      const [first, second] = [record(near), record(near)];
      near.send('a');
      await first.until('a');
      first.stop();
      near.send('b');
      await second.until('b');
      return first.log;
    },
  },
  'tells of the far end closing, once, after all it sent': {
    expected: ['hang up', '(closed)'],
    async run(near) {
      const { until } = record(near);
      near.send('hang up');
      const log = await until('(closed)');
      near.send('dropped');
      near.close();
      return log;
    },
  },
  'tells the far end of closing, and then neither sends nor delivers': {
    expected: { far: ['last', '(closed)'], near: [] },
    async run(near, farResult) {
      const { log } = record(near);
      near.send('last');
      near.close();
      near.close();
      near.send('dropped');
      return { far: await farResult(), near: log };
    },
  },
};

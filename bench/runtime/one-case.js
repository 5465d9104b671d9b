import { deepStrictEqual } from 'node:assert';
import { time } from '../measure.js';
import { CHURN, FRAGMENTS, MOVERS, PER_FRAGMENT } from './sizes.js';

const [library, name] = process.argv.slice(2);
const subject = (await import(`./libraries/${library}.js`))[name]();

if (subject.run) {
  // Every run adds 1 to every entity's value.
  const { ns, calls } = time(subject.run);
  const values = subject.values();
  deepStrictEqual(
    [values.length, new Set(values)],
    [name === 'fragments' ? FRAGMENTS * PER_FRAGMENT : MOVERS, new Set([calls])],
  );
  console.log(ns / values.length);
} else {
  // The query is read after each half, as a game would, so that work a library puts off until then is counted.
  const { ns } = time(() => {
    subject.up();
    const full = subject.count();
    subject.down();
    if (full !== CHURN || subject.count() !== 0) throw new Error(`${library} got ${name} wrong.`);
  });
  console.log(ns / CHURN);
}

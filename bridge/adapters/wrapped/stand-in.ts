import { isPromise } from './maybe-async.js';

/** Learns from a function's results what a skipped call should return, so that its caller goes on and nothing happens twice. */
export class StandIn {
  /** Whether the function gives promises. */
  isAsync: boolean;
  /** Which of its arguments it last returned, or -1 for none. Until it has run, the first is the best guess. */
  private argument = 0;
  private last: unknown;
  /** How many more times it has returned true than false. */
  private trues = 0;

  constructor(run: unknown) {
    this.isAsync = Object.prototype.toString.call(run) === '[object AsyncFunction]';
  }

  /** Takes note of a result, and passes it on. */
  learn(result: unknown, args: unknown[]): unknown {
    this.isAsync = isPromise(result);
    return isPromise(result) ? result.then((value) => this.note(value, args)) : this.note(result, args);
  }

  resultFor(args: unknown[]): unknown {
    return this.isAsync ? Promise.resolve(this.valueFor(args)) : this.valueFor(args);
  }

  valueFor(args: unknown[]): unknown {
    const { last } = this;
    // As in `score = tally(score)`.
    if (last !== undefined && args.includes(last)) return last;
    const value = this.argument < 0 ? last : args[this.argument];
    if (typeof value === 'number') return 0;
    if (this.argument >= 0) return value;
    if (typeof value === 'boolean') return this.trues > 0;
    return Array.isArray(value) ? [] : value;
  }

  private note(value: unknown, args: unknown[]): unknown {
    this.argument = value === undefined ? -1 : args.indexOf(value);
    this.last = value;
    if (typeof value === 'boolean') this.trues += value ? 1 : -1;
    return value;
  }
}

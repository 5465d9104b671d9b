import { describeValue } from './error.js';

/** How many different messages the message of `SeveralExceptions` repeats. */
const MESSAGES_SHOWN = 3;

function summarise(errors: readonly unknown[]): string {
  const messages = [...new Set(errors.map((error) => (error instanceof Error ? error.message : describeValue(error))))];
  const shown = messages.slice(0, MESSAGES_SHOWN).join(' | ');
  return `${shown} (${errors.length} exceptions were thrown, and all are in this error's "errors")`;
}

/**
 * All that the game's callbacks threw during one call, in order. It takes its `name` and `code` from the first
 * exception, for a `catch` that tests them. Its stack is that of the first too, so it leads to the game's code.
 */
class SeveralExceptions extends AggregateError {
  readonly code: unknown;

  constructor(errors: readonly unknown[]) {
    const [first] = errors;
    super(errors, summarise(errors), { cause: first });
    if (!(first instanceof Error)) return;
    this.name = first.name;
    this.code = (first as { code?: unknown }).code;
    this.stack = `${this.name}: ${this.message}\nThe first was ${first.stack}`;
  }
}

/** Throws a single exception as itself, and several as one flat `AggregateError`. With none, it returns. */
export function throwAll(errors: readonly unknown[]): void {
  if (errors.length === 0) return;
  if (errors.length === 1) throw errors[0];
  throw new SeveralExceptions(errors.flatMap((error) => (error instanceof SeveralExceptions ? error.errors : [error])));
}

/** Calls `run` for every item, even after it has thrown for one, and then throws as `throwAll` does. */
export function tryEach<Item>(items: Iterable<Item>, run: (item: Item) => void): void {
  const errors: unknown[] = [];
  for (const item of items) {
    try {
      run(item);
    } catch (error) {
      errors.push(error);
    }
  }
  throwAll(errors);
}

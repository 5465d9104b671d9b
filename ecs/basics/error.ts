/** Every error that Tickscope raises. `code` is stable; `message` is for people. */
export class TickscopeError extends Error {
  override readonly name = 'TickscopeError';
  readonly code: string;
  /** For a fault in a query's text: where it starts, counted from 1. */
  readonly column: number | undefined;

  constructor(code: string, message: string, column?: number) {
    super(message);
    this.code = code;
    this.column = column;
  }
}

/** Names a value in an error message, briefly and without running any of its code. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return String(value);
}

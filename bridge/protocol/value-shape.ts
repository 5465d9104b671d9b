import { isPlainObject } from '../from-runtime.js';
import { RemoteValue } from './remote-value.js';

export type TypedArray = Float64Array | BigInt64Array;

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isTypedArray = (value: unknown): value is TypedArray =>
  ArrayBuffer.isView(value) && !(value instanceof DataView);

/** An own property, read without running a getter: that is game code, and might change the game. */
export function peek(holder: object, key: string | number): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
  return descriptor === undefined || 'value' in descriptor ? descriptor?.value : new RemoteValue('getter', 'getter');
}

function className(value: object): string {
  const prototype = Object.getPrototypeOf(value);
  const maker = prototype === null ? undefined : peek(prototype, 'constructor');
  const name = typeof maker === 'function' ? peek(maker, 'name') : undefined;
  return typeof name === 'string' && name !== '' ? name : 'Object';
}

const clip = (text: string, length: number) => (text.length > length ? `${text.slice(0, length)}…` : text);

/** Says what a value is, without its contents. It can throw if the value is a proxy. */
export function summarise(value: object | symbol | string): RemoteValue {
  if (value instanceof RemoteValue) return value;
  if (typeof value === 'string')
    return new RemoteValue('string', `${JSON.stringify(clip(value, 60))} (${value.length} characters)`);
  if (typeof value === 'symbol') return new RemoteValue('symbol', clip(value.toString(), 60));
  if (typeof value === 'function') {
    const name = peek(value, 'name');
    return new RemoteValue('function', `function ${typeof name === 'string' ? name : ''}()`);
  }
  const sized = (kind: string, size: number) => new RemoteValue(kind, `${className(value)}(${size})`, size);
  if (Array.isArray(value)) return sized('array', value.length);
  if (isTypedArray(value)) return sized('typed', value.length);
  if (value instanceof Map) return sized('map', value.size);
  if (value instanceof Set) return sized('set', value.size);
  const keys = Object.keys(value);
  if (isPlainObject(value))
    return new RemoteValue('object', `{${clip(keys.slice(0, 12).join(', '), 40)}}`, keys.length);
  const Node = (globalThis as { Node?: unknown }).Node;
  if (typeof Node === 'function' && value instanceof Node) {
    return new RemoteValue('node', `<${String((value as { nodeName?: unknown }).nodeName).toLowerCase()}>`);
  }
  return new RemoteValue('instance', className(value), keys.length);
}

/** The summary of a value that threw when it was read. */
export function unreadable(error: unknown): RemoteValue {
  return new RemoteValue('unreadable', `unreadable: ${error instanceof Error ? clip(error.message, 80) : 'it threw'}`);
}

/** Overrides a method on this one object. Returns the function that puts the original back. */
export function overrideMethod(object: object, key: PropertyKey, method: (...args: never[]) => unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(object, key);
  Reflect.defineProperty(object, key, { value: method, configurable: true, writable: true });
  return () => void (own ? Reflect.defineProperty(object, key, own) : Reflect.deleteProperty(object, key));
}

/** Returns one function that calls each of these. */
export const callAll = (functions: readonly (() => void)[]) => (): void => {
  for (const each of functions) each();
};

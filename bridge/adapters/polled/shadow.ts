/** Gives an object a method of its own in place of the one it has, until the returned function is called. */
export function shadow(object: object, key: PropertyKey, method: (...args: never[]) => unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(object, key);
  Reflect.defineProperty(object, key, { value: method, configurable: true, writable: true });
  return () => void (own ? Reflect.defineProperty(object, key, own) : Reflect.deleteProperty(object, key));
}

/** One function that calls all of these. */
export const allOf = (functions: readonly (() => void)[]) => (): void => {
  for (const each of functions) each();
};

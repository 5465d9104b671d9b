// Swapped code for a method stands outside its class, where `this.#cells` and `super.update` cannot be written. It has
// `this[key]` in their place, and the key is that of an accessor which the class is given when it is first needed.

interface Member {
  get(object: object): unknown;
  set(object: object, value: unknown): void;
}

interface Class {
  readonly prototype: object;
}

/** By name. A method has no `set`. */
export type Privates = Record<string, Member>;

const privatesOf = new WeakMap<Class, Privates>();
const keysOf = new WeakMap<Class, Map<string, symbol>>();

export function notePrivates(Class: Class, privates: Privates): void {
  privatesOf.set(Class, privates);
}

function inherited(holder: object, name: string): Member {
  return {
    get: (object) => Reflect.get(Object.getPrototypeOf(holder), name, object),
    set: (object, value) => void Reflect.set(Object.getPrototypeOf(holder), name, value, object),
  };
}

/** The key that stands for one of a class's private members, such as `#cells`, or else for `super[name]`. */
export function memberKey(Class: Class, name: string): symbol {
  const keys = keysOf.get(Class) ?? new Map<string, symbol>();
  const known = keys.get(name);
  if (known) return known;
  const key = Symbol(name);
  keysOf.set(Class, keys.set(name, key));
  for (const holder of [Class, Class.prototype]) {
    const member = name.startsWith('#') ? (privatesOf.get(Class) as Privates)[name] : inherited(holder, name);
    Object.defineProperty(holder, key, {
      get() {
        return member.get(this);
      },
      set(value) {
        member.set(this, value);
      },
    });
  }
  return key;
}

type Holder = Record<string, unknown>;

/** One value of a described class, under its public name. */
export interface DescribedField {
  /** Such as `position.x`. */
  readonly path: string;
  readonly keys: readonly string[];
  get(object: object): unknown;
  set(object: object, value: unknown): void;
  /** Whether `get` just follows `keys`. */
  readonly isProperty?: boolean;
  /** Whether it only says again what other fields do, as `angle` does of `rotation`. It is not offered as a column. */
  readonly isDerived?: boolean;
}

/** The state of a class that is too large, or too private, to be recorded by looking into it. */
export interface ClassDescription {
  readonly fields: readonly DescribedField[];
  readonly paths: readonly string[];
  /** False where the object has more to it than these fields, as a mesh has its material. */
  readonly isWhole: boolean;
  /** Puts the value of each field in `values`. */
  read(object: object, values: unknown[]): void;
  /** Puts back what `read` gave, touching only what differs. */
  write(object: object, values: readonly unknown[]): void;
}

/** A property of an object, its own or its class's. */
export function propertyOf(object: object, key: string): PropertyDescriptor | undefined {
  let holder: object | null = object;
  while (holder !== null && !Object.hasOwn(holder, key)) holder = Object.getPrototypeOf(holder);
  return holder === null ? undefined : Object.getOwnPropertyDescriptor(holder, key);
}

/** The field that the game reads and writes as `object.position.x`. */
export function fieldAt(path: string, isDerived = false): DescribedField {
  const keys = path.split('.');
  const last = keys[keys.length - 1];
  const holderIn = (object: object) => {
    let holder = object as Holder | undefined;
    for (let i = 0; i < keys.length - 1; i++) holder = holder?.[keys[i]] as Holder | undefined;
    return holder;
  };
  return {
    path,
    keys,
    isDerived,
    isProperty: true,
    get: (object) => holderIn(object)?.[last],
    set: (object, value) => {
      (holderIn(object) as Holder)[last] = value;
    },
  };
}

/** A description that goes through its fields one by one, unless `special` has a better way. */
export function describedBy(
  fields: readonly DescribedField[],
  special: Partial<Pick<ClassDescription, 'isWhole' | 'read' | 'write'>> = {},
): ClassDescription {
  return {
    fields,
    paths: fields.map(({ path }) => path),
    isWhole: true,
    read: (object, values) => {
      for (let i = 0; i < fields.length; i++) values[i] = fields[i].get(object);
    },
    write: (object, values) => {
      for (const [i, field] of fields.entries())
        if (!field.isDerived && !Object.is(field.get(object), values[i])) field.set(object, values[i]);
    },
    ...special,
  };
}

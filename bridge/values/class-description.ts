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
  /** Whether it can be derived from other fields, as `angle` can from `rotation`. It is not offered as a column. */
  readonly isDerived?: boolean;
}

/**
 * Lists the fields that make up the state of a class that is too large, or too private, to record by its own
 * properties. Scene objects have built-in descriptions, and a game adds its own with `describeClass`.
 */
export interface ClassDescription {
  readonly fields: readonly DescribedField[];
  readonly paths: readonly string[];
  /** False if the object has state besides these fields, as a mesh has its material. */
  readonly isWhole: boolean;
  /** Puts the value of each field in `values`. */
  read(object: object, values: unknown[]): void;
  /** Writes back what `read` gave, setting only the fields that differ. */
  write(object: object, values: readonly unknown[]): void;
}

/** The descriptor of a property, whether the object's own or inherited. */
export function propertyOf(object: object, key: string): PropertyDescriptor | undefined {
  let holder: object | null = object;
  while (holder !== null && !Object.hasOwn(holder, key)) holder = Object.getPrototypeOf(holder);
  return holder === null ? undefined : Object.getOwnPropertyDescriptor(holder, key);
}

/** The field for a path such as 'position.x', which is read and written as `object.position.x`. */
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

/** Builds a description that reads and writes its fields one by one. `special` overrides parts of it. */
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

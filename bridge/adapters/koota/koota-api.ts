// Types for the parts of koota that the adapter uses. koota is never imported: the game passes in its own copy.

export const ID_MASK = 2 ** 20 - 1;

/** The slot of the world's first entity, which holds its singletons. */
export const SINGLETONS = 0;

export type Values = Record<string, unknown>;

export interface Trait {
  (values?: unknown): unknown;
  readonly id: number;
  readonly schema: Values | (() => unknown);
  readonly debugName?: unknown;
}

export interface Relation {
  (target: number, values?: unknown): unknown;
  readonly debugName?: unknown;
}

export type Entity = number & {
  add(...traits: unknown[]): void;
  remove(...traits: unknown[]): void;
  has(trait: unknown): boolean;
  get(trait: unknown): unknown;
  set(trait: unknown, value: unknown, triggerChanged?: boolean): void;
  changed(trait: unknown): void;
  targetsFor(relation: Relation): Entity[];
  destroy(): void;
};

export interface World {
  readonly entities: readonly Entity[];
  readonly traits: Set<Trait>;
  spawn(): Entity;
  has(entity: Entity): boolean;
  query(pair: unknown): readonly Entity[];
}

export interface Koota {
  readonly $internal?: symbol;
  readonly IsExcluded?: Trait;
  getStore(world: World, trait: Trait): unknown;
}

export const isFactory = ({ schema }: Trait): boolean => typeof schema === 'function';

/** What a trait, relation or world keeps under `$internal`. */
export const internalsOf = <T>({ $internal }: Koota, value: unknown): Partial<T> | undefined =>
  $internal && (typeof value === 'function' || (typeof value === 'object' && value !== null))
    ? (Object.getOwnPropertyDescriptor(value, $internal)?.value as Partial<T> | undefined)
    : undefined;

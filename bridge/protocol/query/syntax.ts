/** A name, with the column it starts at, counted from 1. */
export interface Named {
  readonly name: string;
  readonly column: number;
}

/** A component, then any fields inside it. */
export type Path = readonly [Named, ...Named[]];

export type Operator = '<' | '<=' | '>' | '>=' | '==' | '!=' | '~';

export interface Literal {
  readonly value: number | bigint | string | boolean | null | undefined;
  /** Whether it was written as `#12`. The value is then the id. */
  readonly isEntity: boolean;
  readonly column: number;
}

/** A parsed query. Its names have not been looked up yet. */
export type Expression =
  | { readonly op: 'all' | 'any'; readonly terms: readonly Expression[] }
  | { readonly op: 'not'; readonly term: Expression }
  | { readonly op: 'has' | 'optional' | 'added'; readonly component: Named }
  | { readonly op: 'exactly'; readonly components: readonly Named[] }
  | { readonly op: 'entity'; readonly id: string }
  /** A slot, or the number that the game holds for an entity. */
  | { readonly op: 'slot'; readonly slot: number }
  /** An undefined relation or target was written as `*`. */
  | { readonly op: 'pair'; readonly relation: Named | undefined; readonly target: string | undefined }
  | { readonly op: 'compare'; readonly path: Path; readonly operator: Operator; readonly literal: Literal }
  | { readonly op: 'isnan'; readonly path: Path | undefined }
  | { readonly op: 'changed'; readonly path: Path };

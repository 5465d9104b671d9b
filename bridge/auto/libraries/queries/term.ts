/** The target of a pair: the game's own number for an entity, `*` for any, or `?` for one that varies. */
export type Target = number | '*' | '?';

/** One term of a game's query, whatever its library. Components and relations are the library's own objects or keys. */
export interface Term {
  readonly op: /** Has `component`. */
    | 'has'
    /** Has a pair of the relation `component` with `target`. */
    | 'pair'
    /** Has a pair of the relation `component` whose target meets all of `inner`. */
    | 'pairMatching'
    /** Is the target of some pair of the relation `component`. */
    | 'targetOf'
    /** Points at `target` by any relation, or is pointed at by it. */
    | 'relatedTo'
    /** Does not meet `inner[0]`. */
    | 'not'
    /** Meets one of `inner`. */
    | 'any'
    /** Meets `inner`, and has lately been `changed`, `added` or `entered`, as `label` says. */
    | 'recent'
    /** Has lately stopped meeting `inner`. `label` is `removed` or `exited`. */
    | 'former'
    /** Passes a test that only the game can make, which `label` describes. */
    | 'filter'
    /** bitecs takes the modifier `label`, applied to `inner`, for a component. No entity has that. */
    | 'misread'
    /** Lacks `component`, by which the library itself keeps entities out of every query. */
    | 'notExcluded';
  readonly component: unknown;
  readonly target: Target;
  readonly label: string;
  readonly inner: readonly Term[];
}

const NONE: readonly Term[] = [];

/** A term about one component or relation. */
export const componentTerm = (op: Term['op'], component: unknown, target: Target = '*', inner = NONE): Term => ({
  op,
  component,
  target,
  label: '',
  inner,
});

/** A term made of other terms. */
export const groupTerm = (op: Term['op'], inner: readonly Term[], label = ''): Term => ({
  op,
  component: undefined,
  target: '*',
  label,
  inner,
});

export const has = (component: unknown): Term => componentTerm('has', component);

export const not = (term: Term): Term => groupTerm('not', [term]);

export const filter = (label: string): Term => groupTerm('filter', NONE, label);

/** Adds to the one `any` term whose `inner` is `choices`. That term joins `terms` with its first choice. */
export function addChoices(terms: Term[], choices: Term[], more: readonly Term[]): void {
  if (choices.length === 0 && more.length > 0) terms.push(groupTerm('any', choices));
  choices.push(...more);
}

/** Whether `terms` are the same as `known`, where a varying target in `known` stands for any entity. */
export function areCovered(terms: readonly Term[], known: readonly Term[]): boolean {
  if (terms.length !== known.length) return false;
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    const other = known[i];
    if (term.component !== other.component || term.op !== other.op || term.label !== other.label) return false;
    if (term.target !== other.target && (other.target !== '?' || term.target === '*')) return false;
    if (term.inner !== other.inner && !areCovered(term.inner, other.inner)) return false;
  }
  return true;
}

/** The same terms with every target varying. Repeats are dropped, so `Or(...enemies.map(Attacks))` has one form. */
export function withVaryingTargets(terms: readonly Term[]): Term[] {
  const kept: Term[] = [];
  for (const term of terms) {
    const varying: Term = { ...term, target: term.target === '*' ? '*' : '?', inner: withVaryingTargets(term.inner) };
    if (!kept.some((other) => areCovered([varying], [other]))) kept.push(varying);
  }
  return kept;
}

/** The components whose presence the terms ask for. */
export const componentsIn = (terms: readonly Term[]): unknown[] =>
  terms.flatMap(({ op, component, inner }) => {
    if (op === 'not' || op === 'notExcluded' || op === 'misread') return [];
    return [...(component === undefined ? [] : [component]), ...componentsIn(inner)];
  });

import type { ArchetypeReader, EntityKey, WorldAdapter } from '../../../adapters/interface/adapter.js';
import { quoteName } from '../../../protocol/query/tokenize.js';
import type { SystemOutline } from '../../../protocol/views.js';
import type { Target, Term } from './term.js';

/** What a term is tested on: one entity, or without `row` all those of an archetype. */
export interface Subject {
  readonly archetype: ArchetypeReader;
  readonly row?: number;
}

/** Undefined where it depends on the entity, or on something that only the running system knows. */
type Verdict = boolean | undefined;

const allOf = (verdicts: Verdict[]): Verdict =>
  verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;

const anyOf = (verdicts: Verdict[]): Verdict =>
  verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false;

/** Puts a game's queries into words, and tests them on a world. It reads only through the adapter, and runs no query. */
export class QueryReader {
  private readonly adapter: WorldAdapter;

  constructor(adapter: WorldAdapter) {
    this.adapter = adapter;
  }

  nameOf(component: unknown): string | undefined {
    return component === undefined ? undefined : this.adapter.ownComponents?.nameOf(component);
  }

  outline(all: readonly Term[]): SystemOutline['queries'][number] {
    const terms = this.shown(all);
    const text = this.textOf(all);
    if (!terms.every((term) => this.isExpressible(term))) return { text, query: null, count: null };
    let count: number | null = 0;
    for (const archetype of this.adapter.reader.archetypes()) {
      const verdict = this.meets(terms, { archetype });
      if (verdict === undefined) count = null;
      else if (verdict && count !== null) count += archetype.count;
    }
    return { text, query: terms.length === 0 ? '' : text, count };
  }

  textOf(terms: readonly Term[]): string {
    return this.listText(this.shown(terms)) || 'every entity';
  }

  meets(terms: readonly Term[], subject: Subject): Verdict {
    return allOf(this.shown(terms).map((term) => this.holds(term, subject)));
  }

  /** Why an entity fails a query, and the terms that only the running system can decide. */
  test(terms: readonly Term[], subject: Subject): { failures: string[]; undecided: string[] } {
    const giving = (verdict: Verdict) => this.shown(terms).filter((term) => this.holds(term, subject) === verdict);
    return {
      failures: giving(false).flatMap((term) => this.failuresOf(term, subject)),
      undecided: [...new Set(giving(undefined).map((term) => this.termText(term)))],
    };
  }

  /** Leaves out the library's own exclusion, in a world where it has never applied. */
  private shown(terms: readonly Term[]): Term[] {
    return terms.filter(({ op, component }) => op !== 'notExcluded' || this.adapter.ownComponents?.isUsed(component));
  }

  /** Undefined for a target that varies or is no longer alive. */
  private keyOf(target: Target): EntityKey | undefined {
    return typeof target === 'number' ? this.adapter.handles?.keyOf(target) : undefined;
  }

  private isExpressible({ op, target, inner }: Term): boolean {
    if (op === 'pair') return target === '*' || this.keyOf(target) !== undefined;
    return ['has', 'not', 'any', 'notExcluded'].includes(op) && inner.every((term) => this.isExpressible(term));
  }

  private listText(terms: readonly Term[], separator = ', '): string {
    return [...new Set(terms.map((term) => this.termText(term)))].join(separator);
  }

  private termText({ op, component, target, label, inner }: Term): string {
    const name = quoteName(this.nameOf(component) ?? 'unknown');
    const key = this.keyOf(target);
    const targetText = target === '*' ? '*' : key === undefined ? '?' : `#${key}`;
    switch (op) {
      case 'has':
        return name;
      case 'pair':
        return `(${name}, ${targetText})`;
      case 'pairMatching':
        return `(${name}, matching(${this.listText(this.shown(inner))}))`;
      case 'targetOf':
        return `targetOf(${name})`;
      case 'relatedTo':
        return `relatedTo(${targetText})`;
      case 'not':
        return `!${this.listText(inner)}`;
      case 'notExcluded':
        return `!${name}`;
      case 'any':
        return `(${this.listText(inner, ' || ')})`;
      case 'filter':
        return label;
      default:
        return `${label}(${this.listText(this.shown(inner))})`;
    }
  }

  private failuresOf(term: Term, subject: Subject): string[] {
    switch (term.op) {
      case 'not':
      case 'former':
        return [`has ${this.listText(this.shown(term.inner))}`];
      case 'notExcluded':
        return [`has ${this.termText({ ...term, op: 'has' })}`];
      case 'recent':
        return this.test(term.inner, subject).failures;
      case 'targetOf':
      case 'relatedTo':
        return [`is not ${this.termText(term)}`];
      case 'misread':
        return [`lacks ${this.termText(term)}, which bitecs takes for a component`];
      default:
        return [`lacks ${this.termText(term)}`];
    }
  }

  private holds(term: Term, subject: Subject): Verdict {
    const { op, component, inner } = term;
    const isThere = () => subject.archetype.components.includes(this.nameOf(component) as string);
    switch (op) {
      case 'has':
        return isThere();
      case 'notExcluded':
        return !isThere();
      case 'pair':
      case 'pairMatching':
        return isThere() && this.hasPair(term, subject);
      case 'targetOf':
      case 'relatedTo':
        return subject.row === undefined ? undefined : this.isRelated(term, subject.archetype.entities[subject.row]);
      case 'not': {
        const verdict = this.meets(inner, subject);
        return verdict === undefined ? undefined : !verdict;
      }
      case 'any':
        return anyOf(inner.map((each) => this.holds(each, subject)));
      case 'recent':
        return this.meets(inner, subject) === false ? false : undefined;
      case 'former':
        return this.meets(inner, subject) === true ? false : undefined;
      case 'filter':
        return undefined;
      case 'misread':
        return false;
    }
  }

  /** For a subject that has the relation. */
  private hasPair({ op, component, target, inner }: Term, { archetype, row }: Subject): Verdict {
    if (op === 'pair' && target === '*') return true;
    if (row === undefined) return undefined;
    const targets = Object.keys(archetype.read(this.nameOf(component) as string, row) ?? {}).map(Number);
    if (op === 'pair') {
      const key = this.keyOf(target);
      return key === undefined ? undefined : targets.includes(key);
    }
    const places = targets.flatMap((key) => this.adapter.reader.locate(key) ?? []);
    return anyOf(places.map((place) => this.meets(inner, place)));
  }

  private isRelated({ op, component, target }: Term, entity: EntityKey): Verdict {
    const { reader } = this.adapter;
    if (op === 'targetOf') return reader.sources(entity, this.nameOf(component)).length > 0;
    const other = this.keyOf(target);
    return other === undefined
      ? undefined
      : reader.sources(other).includes(entity) || reader.sources(entity).includes(other);
  }
}

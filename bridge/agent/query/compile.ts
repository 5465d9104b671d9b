// Compiles a parsed query into a plan, which runs in three stages so that little work is left for each row:
// `plan(context)` once for each scan, its result once for each archetype, and the `RowFilter` from that for each row.

import type { ArchetypeReader, EntityKey, WorldReader } from '../../adapters/interface/adapter.js';
import { keyOfOwnNumber, toKey } from '../../adapters/interface/find-in-world.js';
import { fromField, isValuePath } from '../../fields/component-form.js';
import { isFloatKind } from '../../fields/field-check.js';
import { findComponent, findField } from '../../fields/lookup.js';
import { TickscopeError } from '../../from-runtime.js';
import { hasValueField } from '../../history/recorded-path.js';
import { materialise, sameValue } from '../../history/snapshots/captured.js';
import { cellOf, locate, SLOT_MASK, type Snapshot, widthOf } from '../../history/snapshots/snapshot.js';
import { encodeValue } from '../../protocol/encode-value.js';
import type { Expression, Named, Path } from '../../protocol/query/syntax.js';
import { isObject } from '../../protocol/value-shape.js';
import type { ComponentInfo, PathKey } from '../../protocol/views.js';
import { peekAt } from '../../values/value-path.js';
import { comparison, HOLDS_NAN, type ValueTest } from './compare.js';
import { FieldRef } from './field-ref.js';
import type { FindByNumber } from './find-by-number.js';
import type { Scratch } from './scratch.js';

/** Which rows of one archetype match: all (true), none (false), or those that pass a test. */
export type RowFilter = boolean | ((row: number, entity: EntityKey) => boolean);

/** The world that a query runs on, which may be the live one or a snapshot. */
export interface QueryContext {
  readonly reader: WorldReader;
  /** The live world. Only it knows the numbers by which the game refers to entities. */
  readonly live: WorldReader;
  readonly findByNumber: FindByNumber;
  /**
   * Memory for copies of the columns, if the game will run before the scan has finished. False reads the columns in
   * place.
   */
  readonly scratch: Scratch | false;
  /** The world before and after its last frame. Only `changed` and `added` call this. */
  lastFrame(): readonly [Snapshot, Snapshot];
}

type Plan = (queryContext: QueryContext) => (archetype: ArchetypeReader) => RowFilter;

export interface CompiledQuery {
  readonly plan: Plan;
  /** The components that the query names, other than to exclude them, in the order it names them. */
  readonly columns: readonly string[];
  /** Whether it needs the previous frame, as `changed` and `added` do. */
  readonly looksBack: boolean;
  /** How many fields it tests the values of. */
  readonly fields: number;
  /** The fields that it compares, and those that it names in `changed`. */
  readonly compared: readonly FieldRef[];
  readonly changed: readonly FieldRef[];
}

/** Combines filters. `decisive` is the result that decides the whole: true for "any", false for "all". */
function combine(filters: readonly RowFilter[], decisive: boolean): RowFilter {
  if (filters.includes(decisive)) return decisive;
  const tests = filters.filter((filter) => typeof filter === 'function');
  if (tests.length <= 1) return tests[0] ?? !decisive;
  return (row, entity) => {
    for (const test of tests) if (test(row, entity) === decisive) return decisive;
    return !decisive;
  };
}

/**
 * The key that `#n` means: the id n or, if no entity ever had that id, the entity that the game knows by that number.
 */
const keyIn = ({ live }: QueryContext, number: number) => keyOfOwnNumber(live, number) ?? number;

const has = (archetype: ArchetypeReader, { name }: ComponentInfo) => archetype.components.includes(name);

/** Whether two recorded objects hold the same at a path, such as `position.x`. */
function sameInside(a: unknown, b: unknown, keys: readonly PathKey[]): boolean {
  const [x, y] = [a, b].map((cell) => peekAt(materialise(cell), keys));
  return isObject(x) && isObject(y)
    ? JSON.stringify(encodeValue(x, 8)) === JSON.stringify(encodeValue(y, 8))
    : Object.is(x, y);
}

class Compiler {
  readonly columns = new Set<string>();
  readonly compared: FieldRef[] = [];
  readonly changed: FieldRef[] = [];
  looksBack = false;
  fields = 0;
  private readonly infos: readonly ComponentInfo[];
  private negated = false;

  constructor(infos: readonly ComponentInfo[]) {
    this.infos = infos;
  }

  compile(expression: Expression): Plan {
    switch (expression.op) {
      case 'all':
      case 'any': {
        const plans = expression.terms.map((term) => this.compile(term));
        return (queryContext) => {
          const filtersFor = plans.map((plan) => plan(queryContext));
          return (archetype) =>
            combine(
              filtersFor.map((filterFor) => filterFor(archetype)),
              expression.op === 'any',
            );
        };
      }
      case 'not':
        return this.not(expression.term);
      case 'has':
      case 'optional': {
        const info = this.component(expression.component);
        return () => (archetype) => expression.op === 'optional' || has(archetype, info);
      }
      case 'exactly': {
        const names = new Set(expression.components.map((component) => this.component(component).name));
        return () =>
          ({ components }) =>
            components.length === names.size && components.every((name) => names.has(name));
      }
      case 'entity': {
        const number = toKey(expression.id);
        return (queryContext) => {
          const key = keyIn(queryContext, number);
          return ({ id }) => queryContext.reader.locate(key)?.archetype.id === id && ((_, entity) => entity === key);
        };
      }
      case 'slot':
        return ({ findByNumber }) => {
          const key = findByNumber(expression.slot);
          const wanted = key === undefined ? expression.slot : key & SLOT_MASK;
          return () => (_, entity) => (entity & SLOT_MASK) === wanted;
        };
      case 'pair':
        return this.pair(expression.relation, expression.target);
      case 'compare': {
        const ref = this.field(expression.path);
        return this.anyField([ref], comparison(ref, expression.operator, expression.literal));
      }
      case 'isnan':
        return this.anyField(this.nanFields(expression.path), HOLDS_NAN);
      case 'added':
        return this.since([expression.component], false);
      case 'changed':
        return this.since(expression.path, true);
    }
  }

  private not(term: Expression): Plan {
    this.negated = !this.negated;
    const plan = this.compile(term);
    this.negated = !this.negated;
    return (queryContext) => {
      const filterFor = plan(queryContext);
      return (archetype) => {
        const filter = filterFor(archetype);
        return typeof filter === 'boolean' ? !filter : (row, entity) => !filter(row, entity);
      };
    };
  }

  private pair(named: Named | undefined, target: string | undefined): Plan {
    const relation = named && this.component(named);
    if (named && relation?.kind !== 'relation') {
      throw new TickscopeError(
        'bad-query',
        `${relation?.name} is not a relation, at column ${named.column}.`,
        named.column,
      );
    }
    const relations = relation ? [relation] : this.infos.filter(({ kind }) => kind === 'relation');
    const key = target === undefined ? undefined : toKey(target);
    return (queryContext) => {
      const sources =
        key === undefined ? undefined : new Set(queryContext.reader.sources(keyIn(queryContext, key), relation?.name));
      return (archetype) =>
        relations.some((info) => has(archetype, info)) && (!sources || ((_, entity) => sources.has(entity)));
    };
  }

  private anyField(refs: readonly FieldRef[], test: ValueTest): Plan {
    this.fields += refs.length;
    const filterFor = (ref: FieldRef, archetype: ArchetypeReader, scratch: QueryContext['scratch']): RowFilter => {
      const cells = test.numbers && ref.numbersIn(archetype, scratch);
      if (cells) return test.numbers(cells);
      const read = ref.in(archetype, scratch);
      return read !== undefined && ((row) => test.value(read(row)));
    };
    return ({ scratch }) =>
      (archetype) =>
        combine(
          refs.map((ref) => filterFor(ref, archetype, scratch)),
          true,
        );
  }

  private nanFields(path: Path | undefined): FieldRef[] {
    if (path && path.length > 1) return [this.field(path)];
    const infos = path ? [this.component(path[0])] : this.infos;
    return infos
      .filter(({ kind }) => kind === 'component')
      .flatMap((info) =>
        info.fields
          .filter(({ kind }) => isFloatKind(kind) || kind === 'object')
          .map(({ name }) => new FieldRef(info, [name])),
      );
  }

  /**
   * Matches entities that gained a component in the last frame. With `values`, it also matches those whose value
   * changed.
   */
  private since([named, ...keys]: Path, values: boolean): Plan {
    const info = this.component(named);
    const path = fromField(
      info,
      keys.map(({ name }) => name),
    );
    const field = keys.length === 0 ? undefined : findField(info, String(path[0]), keys[0].column);
    const inside = path.slice(1);
    if (field && (info.kind === 'relation' || (inside.length > 0 && field.kind !== 'object'))) {
      const { column } = keys[1] ?? keys[0];
      throw new TickscopeError(
        'bad-query',
        `changed() takes a component or one of its fields, at column ${column}.`,
        column,
      );
    }
    if (values && (field || info.form === 'direct') && info.fields.length > 0)
      this.changed.push(
        new FieldRef(
          info,
          keys.map(({ name }) => name),
        ),
      );
    const only = field && info.fields.indexOf(field);
    const mayMeanPart = isValuePath(
      info,
      keys.map(({ name }) => name),
    );
    const isSame = (a: unknown, b: unknown) => {
      const within = mayMeanPart && hasValueField(a) ? ['value'] : inside;
      return sameValue(a, b) || (within.length > 0 && sameInside(a, b, within));
    };
    const compared = !values ? [] : only === undefined ? [...Array(widthOf(info)).keys()] : [only];
    this.looksBack = true;
    return (queryContext) => {
      const [before, after] = queryContext.lastFrame();
      const hints = [{ at: 0 }, { at: 0 }];
      const differs = (_: number, entity: EntityKey) => {
        const [was, is] = [locate(before, entity, hints[0]), locate(after, entity, hints[1])];
        const [then, now] = [was?.table.shape.members.get(info.name), is?.table.shape.members.get(info.name)];
        return !was || !then || !is || !now || compared.some((i) => !isSame(cellOf(was, then, i), cellOf(is, now, i)));
      };
      return (archetype) => has(archetype, info) && differs;
    };
  }

  private component({ name, column }: Named): ComponentInfo {
    const info = findComponent(this.infos, name, column);
    if (!this.negated) this.columns.add(info.name);
    return info;
  }

  private field([named, ...keys]: Path): FieldRef {
    const info = this.component(named);
    this.columns.add(info.name);
    const ref = new FieldRef(
      info,
      keys.map(({ name }) => name),
      (keys[0] ?? named).column,
    );
    this.compared.push(ref);
    return ref;
  }
}

/** Looks up a query's names among `infos`, and checks its comparisons. */
export function compileQuery(expression: Expression, infos: readonly ComponentInfo[]): CompiledQuery {
  const compiler = new Compiler(infos);
  const plan = compiler.compile(expression);
  const { looksBack, fields, compared, changed } = compiler;
  return { plan, columns: [...compiler.columns], looksBack, fields, compared, changed };
}

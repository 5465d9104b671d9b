import { didYouMean, TickscopeError } from '../../from-runtime.js';
import { LIMITS } from '../constants.js';
import { keyOfText } from '../entity-text.js';
import type { FieldPath, PathKey } from '../views.js';
import type { Expression, Literal, Named, Operator, Path } from './syntax.js';
import { type Token, tokenize } from './tokenize.js';

const OPERATORS = new Set(['<', '<=', '>', '>=', '=', '==', '!=', '~']);
const FUNCTIONS = ['isnan', 'changed', 'added', 'exactly', 'slot'];
const KEYWORDS = new Map<string, Literal['value']>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

function numberOf(text: string): number | bigint {
  const negative = /^[-−]/.test(text);
  const digits = text.replace(/^[-+−]/, '');
  const size = /^\d+n$/i.test(digits) ? BigInt(digits.slice(0, -1)) : /^inf/i.test(digits) ? Infinity : Number(digits);
  return negative ? -size : size;
}

class Parser {
  private readonly tokens: Token[];
  private readonly code: string;
  private position = 0;

  constructor(source: string, code: string) {
    if (source.length > LIMITS.queryLength) {
      throw new TickscopeError(
        code,
        `The query is ${source.length} characters long, and the limit is ${LIMITS.queryLength}.`,
      );
    }
    this.tokens = tokenize(source);
    this.code = code;
  }

  query(): Expression {
    if (this.peek().kind === 'end') return { op: 'all', terms: [] };
    const expression = this.all(0);
    this.end('"," or "||"');
    return expression;
  }

  path(): Path {
    const path: [Named, ...Named[]] = [this.name('a component')];
    while (this.take('.')) path.push(this.name('a field'));
    return path;
  }

  end(expected: string): void {
    if (this.peek().kind !== 'end') throw this.expected(expected);
  }

  private all(depth: number): Expression {
    const terms = [this.any(depth)];
    while (this.take(',') && !(depth === 0 && this.peek().kind === 'end')) terms.push(this.any(depth));
    return terms.length === 1 ? terms[0] : { op: 'all', terms };
  }

  private any(depth: number): Expression {
    const terms = [this.term(depth)];
    while (this.take('||')) terms.push(this.term(depth));
    return terms.length === 1 ? terms[0] : { op: 'any', terms };
  }

  private term(depth: number): Expression {
    const token = this.peek();
    if (depth > LIMITS.depth) throw this.fault(`The query is nested more than ${LIMITS.depth} deep`, token);
    if (this.take('!')) {
      if (this.is('?')) throw this.fault('An optional term cannot be negated', this.peek());
      return { op: 'not', term: this.term(depth + 1) };
    }
    if (this.take('?')) return { op: 'optional', component: this.name('a component') };
    if (token.kind === 'id') return { op: 'entity', id: this.id() };
    if (this.take('(')) return this.closed(this.isPair() ? this.pair() : this.all(depth + 1));
    if (token.kind === 'word' && this.is('(', 1)) return this.closed(this.call());
    const path = this.path();
    const { kind, text } = this.peek();
    if (kind === 'symbol' && OPERATORS.has(text)) {
      this.next();
      return { op: 'compare', path, operator: (text === '=' ? '==' : text) as Operator, literal: this.literal() };
    }
    if (path.length > 1) throw this.expected('a comparison such as "< 10"');
    return { op: 'has', component: path[0] };
  }

  private isPair(): boolean {
    const named = ['word', 'string'].includes(this.peek().kind);
    return this.is('*') || (named && this.is(',', 1) && (this.is('*', 2) || this.peek(2).kind === 'id'));
  }

  private pair(): Expression {
    const relation = this.take('*') ? undefined : this.name('a relation');
    if (!this.take(',')) throw this.expected('","');
    if (this.take('*')) return { op: 'pair', relation, target: undefined };
    if (this.peek().kind !== 'id') throw this.expected('a target such as #12, or *');
    return { op: 'pair', relation, target: this.id() };
  }

  private call(): Expression {
    const token = this.next();
    this.next();
    switch (token.text.toLowerCase()) {
      case 'isnan':
        return { op: 'isnan', path: this.take('*') ? undefined : this.path() };
      case 'changed':
        return { op: 'changed', path: this.path() };
      case 'added':
        return { op: 'added', component: this.name('a component') };
      case 'slot':
        if (this.peek().kind !== 'number' || !/^-?\d+$/.test(this.peek().text)) throw this.expected('a whole number');
        return { op: 'slot', slot: Number(this.next().text) };
      case 'exactly': {
        const components = this.is(')') ? [] : [this.name('a component')];
        while (this.take(',')) components.push(this.name('a component'));
        return { op: 'exactly', components };
      }
      default:
        throw this.fault(
          `Unknown function "${token.text}"`,
          token,
          didYouMean(token.text, FUNCTIONS) || ` There are ${FUNCTIONS.join(', ')}.`,
        );
    }
  }

  private literal(): Literal {
    const { kind, text, start } = this.peek();
    if (kind === 'id') return { value: this.id(), isEntity: true, column: start + 1 };
    if (!['number', 'string', 'word'].includes(kind)) throw this.expected('a value');
    this.next();
    const value =
      kind === 'number' ? numberOf(text) : kind === 'word' && KEYWORDS.has(text) ? KEYWORDS.get(text) : text;
    return { value, isEntity: false, column: start + 1 };
  }

  /** The id as it is on the wire, however it was written. */
  private id(): string {
    const token = this.next();
    if (!token.text.includes('~')) return token.text;
    const key = keyOfText(token.text);
    if (key === undefined) throw this.fault(`#${token.text.slice(0, 40)} is not an entity's id`, token);
    return String(key);
  }

  private name(what: string): Named {
    const { kind, text, start } = this.peek();
    if (kind !== 'word' && kind !== 'string') throw this.expected(what);
    this.next();
    return { name: text, column: start + 1 };
  }

  private closed(expression: Expression): Expression {
    if (!this.take(')')) throw this.expected('")"');
    return expression;
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  private next(): Token {
    return this.tokens[this.position++];
  }

  private is(symbol: string, ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'symbol' && text === symbol;
  }

  private take(symbol: string): boolean {
    if (!this.is(symbol)) return false;
    this.position++;
    return true;
  }

  private expected(what: string): TickscopeError {
    const token = this.peek();
    if (token.kind === 'unclosed') return this.fault('A quote is never closed', token);
    const found = token.kind === 'end' ? 'the end' : JSON.stringify(token.text.slice(0, 40));
    return this.fault(`Expected ${what} but found ${found}`, token, token.text === '&' ? ' A comma means "and".' : '');
  }

  private fault(cause: string, { start }: Token, hint = ''): TickscopeError {
    return new TickscopeError(this.code, `${cause} at column ${start + 1}.${hint}`, start + 1);
  }
}

/** Parses the query language. The empty query matches every entity. */
export function parseQuery(source: string): Expression {
  return new Parser(source, 'bad-query').query();
}

/** The keys of a path, the first of which names a component or resource. */
export function parsePath(path: FieldPath): [string, ...PathKey[]] {
  if (typeof path !== 'string') {
    const [first, ...rest] = path;
    if (typeof first === 'string') return [first, ...rest];
    throw new TickscopeError('bad-path', "A path must start with a component's name.");
  }
  const parser = new Parser(path, 'bad-path');
  const [first, ...rest] = parser.path();
  parser.end('"."');
  return [first.name, ...rest.map(({ name }) => name)];
}

import MagicString from 'magic-string';
import type { FunctionNode, Node, Source } from './ast.js';

/** The variable that holds a module's `GameModule`. */
export const MODULE = '__tickscope_module';

/**
 * False in a function that a circular import calls before its module has begun, and in one that the game has turned
 * into text to run elsewhere, such as in a worker. Such a function runs as it was written.
 */
export const HAS_MODULE = `typeof ${MODULE}=="object"`;

interface Span {
  readonly start: number;
  readonly end: number;
}

/** Changes to a source that move none of its lines. Outer nodes have to be changed before the nodes inside them. */
export class Edits {
  readonly source: Source;
  readonly text: MagicString;
  private readonly cuts: Span[] = [];

  constructor(source: Source) {
    this.source = source;
    this.text = new MagicString(source.text);
  }

  insert(at: number, text: string): void {
    this.text.appendLeft(at, text);
  }

  wrap({ start, end }: Span, before: string, after: string): void {
    this.text.appendRight(start, before).prependLeft(end, after);
  }

  replace(span: Span, text: string): void {
    this.text.update(span.start, span.end, text + this.source.textOf(span).replace(/[^\n]/g, ''));
  }

  /** Replaces some code, and gives it on one line. */
  cut(span: Span, text: string): string {
    this.replace(span, text);
    this.cuts.push(span);
    return this.withoutComments(span).replace(/\s*\n\s*/g, ' ');
  }

  isCut({ start, end }: Span): boolean {
    return this.cuts.some((cut) => cut.start <= start && end <= cut.end);
  }

  /** Where `pattern` next matches a character that is not in a comment. */
  codeAt(from: number, pattern: RegExp): number {
    const { text, comments } = this.source;
    for (let at = from; at < text.length; at++) {
      const comment = text[at] === '/' ? comments.find(({ start }) => start === at) : undefined;
      if (comment) at = comment.end - 1;
      else if (pattern.test(text[at])) return at;
    }
    return text.length;
  }

  /** Puts statements first in a list of them, after any directive such as 'use strict'. */
  begin(statements: readonly Node[], start: number, code: string): void {
    const directive = statements.findLast((each) => 'directive' in each && typeof each.directive === 'string');
    this.insert(directive?.end ?? start, directive ? `;${code}` : code);
  }

  beginBody({ body }: FunctionNode, code: string): void {
    if (body?.type === 'BlockStatement') this.begin(body.body, body.start + 1, code);
    else if (body) this.wrap(body, `{${code}return(`, ')}');
  }

  private withoutComments({ start, end }: Span): string {
    const { text, comments } = this.source;
    let [code, from] = ['', start];
    for (const comment of comments.filter((each) => start <= each.start && each.end <= end)) {
      code += text.slice(from, comment.start);
      from = comment.end;
    }
    return code + text.slice(from, end);
  }
}

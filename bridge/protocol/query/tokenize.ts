export type TokenKind = 'word' | 'string' | 'number' | 'id' | 'symbol' | 'unclosed' | 'stray' | 'end';

export interface Token {
  readonly kind: TokenKind;
  /** The text as written, except that a string has no quotes or escapes, and an id has no `#`. */
  readonly text: string;
  /** Offsets into the source. */
  readonly start: number;
  readonly end: number;
}

const WORD = /[\p{L}_$][\p{L}\p{M}\p{N}_$]*/uy;

const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ['word', WORD],
  ['number', /[-+−]?(?:0x[\da-f]+|Infinity|\d+n|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)/iy],
  ['id', /#(?:\d+~\d+|-?\d+)/y],
  ['string', /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[“„][^“”]*[”“]|‘[^’]*’/sy],
  ['symbol', /\|\||[<>=!]=|[,!?()*<>=~.]/y],
  ['unclosed', /["'“„‘].*/sy],
  ['stray', /./suy],
];

/** Right after a name, a dot starts the next key, and digits after it are an index: `items.0.1`. */
const IN_PATH: typeof PATTERNS = [['symbol', /\./y], ['word', /(?<=\.)\d+/y], ...PATTERNS];

/** Splits a query into tokens, ending with one of kind 'end'. It never throws, so half-typed text can be coloured. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  while (start < source.length) {
    if (/\s/.test(source[start])) {
      start++;
      continue;
    }
    const last = tokens.at(-1);
    const inPath = last?.end === start && (last.kind === 'word' || last.kind === 'string' || last.text === '.');
    for (const [kind, pattern] of inPath ? IN_PATH : PATTERNS) {
      pattern.lastIndex = start;
      const written = pattern.exec(source)?.[0];
      if (written === undefined) continue;
      const text =
        kind === 'string' ? written.slice(1, -1).replace(/\\(.)/gs, '$1') : kind === 'id' ? written.slice(1) : written;
      tokens.push({ kind, text, start, end: start + written.length });
      start += written.length;
      break;
    }
  }
  tokens.push({ kind: 'end', text: '', start: source.length, end: source.length });
  return tokens;
}

/** A name as a query has to write it. */
export function quoteName(name: string): string {
  WORD.lastIndex = 0;
  return WORD.exec(name)?.[0] === name ? name : `"${name.replace(/["\\]/g, '\\$&')}"`;
}

import { describeValue, TickscopeError } from './error.js';

/** UTF-8, or UTF-16 where a byte-order mark or the zero beside the first character says so. */
export function decodeText(bytes: Uint8Array): string {
  const [a, b] = bytes;
  const encoding =
    (a === 0xff && b === 0xfe) || b === 0 ? 'utf-16le' : (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new TickscopeError('bad-file', `The file is not valid ${encoding.toUpperCase()}. Save it as UTF-8.`);
  }
}

const TOKEN = /[ \t\r\n]*([[\]{}:,"]|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|)/y;
const STRING_PART = /[^"\\\p{Cc}]+|[\x7f-\x9f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/uy;

/** The offset of the first fault in text that is not JSON. Engines do not all say where it is. */
function faultOffset(text: string): number {
  const open: string[] = [];
  let expected = 'value';
  let mayClose = false;
  for (let at = 0; ; ) {
    TOKEN.lastIndex = at;
    const token = (TOKEN.exec(text) as RegExpExecArray)[1];
    const start = TOKEN.lastIndex - token.length;
    at = TOKEN.lastIndex;
    if (token === '"') {
      for (STRING_PART.lastIndex = at; STRING_PART.test(text); ) at = STRING_PART.lastIndex;
      if (text[at++] !== '"') return at - 1;
    }
    const closes: boolean = token === open.at(-1) && (mayClose || expected === ',');
    mayClose = false;
    if (closes) {
      open.pop();
      expected = ',';
    } else if (expected === 'key' && token === '"') expected = ':';
    else if (expected === token && open.length > 0) expected = token === ',' && open.at(-1) === '}' ? 'key' : 'value';
    else if (expected !== 'value' || ['', ']', '}', ':', ','].includes(token)) return start;
    else if (token === '[' || token === '{') {
      open.push(token === '[' ? ']' : '}');
      expected = token === '[' ? 'value' : 'key';
      mayClose = true;
    } else expected = ',';
  }
}

/** Parses JSON as people save it, or throws an error that gives the line and column. */
export function readJson(input: string | Uint8Array): unknown {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) {
    throw new TickscopeError('bad-argument', `Expected JSON as a string or as bytes, not ${describeValue(input)}.`);
  }
  const text = (typeof input === 'string' ? input : decodeText(input)).replace(/^\ufeff/, '');
  try {
    return JSON.parse(text);
  } catch {
    const offset = faultOffset(text);
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    const found = offset < text.length ? `unexpected ${JSON.stringify(text[offset])}` : 'it ends too early';
    throw new TickscopeError(
      'bad-file',
      `The text is not JSON: ${found} at line ${lines.length}, column ${(lines.at(-1) ?? '').length + 1}.`,
    );
  }
}

import { callTaking, lastName } from '../ast.js';
import type { FunctionPart, Item, Outline, Part } from './outline.js';

/** Functions with the same label may be one another's earlier and later text. */
const labelOf = ({ name, node }: FunctionPart) => `${name} ${lastName(callTaking(node)?.callee ?? node)}`;

const deepCode = ({ code, functions }: Part): string => code + functions.map(deepCode).join();

/** Says which items and functions of a file's new text are which of the text before. */
export class Pairing {
  readonly before: Outline;
  readonly after: Outline;
  readonly items = new Map<Item, Item>();
  readonly functions = new Map<FunctionPart, FunctionPart>();

  constructor(before: Outline, after: Outline) {
    this.before = before;
    this.after = after;
    const keyOf = ({ kind, declares, code }: Item) => (kind === 'statement' ? code : declares.join());
    const left = [...before.items];
    for (const item of after.items) {
      const at = left.findIndex((each) => keyOf(each) === keyOf(item));
      if (at < 0) continue;
      const [earlier] = left.splice(at, 1);
      this.items.set(item, earlier);
      this.pairInside(earlier, item);
    }
  }

  /** The items of the text before that the new one lacks. */
  get removed(): Item[] {
    const kept = new Set(this.items.values());
    return this.before.items.filter((item) => !kept.has(item));
  }

  /** By a line of the text before: where it is now. A changed or deleted line follows the one above it. */
  lines(): number[] {
    const [old, now] = [this.before, this.after].map(({ analysis }) => analysis.source.text.split('\n'));
    const span = ({ analysis }: Outline, { node }: Part) =>
      [node.start, node.end].map((start) => analysis.source.lineOf({ start }));
    const moved: number[] = [0];
    // The functions come after the items that they are in, and so have the last word.
    for (const [part, earlier] of [...this.items, ...this.functions]) {
      const [[first, last], [start, end]] = [span(this.before, earlier), span(this.after, part)];
      let from = start;
      moved[first] = start;
      for (let line = first + 1; line <= last; line++) {
        const text = old[line - 1].trim();
        const found = /\w/.test(text) ? now.slice(from, end).findIndex((each) => each.trim() === text) : -1;
        if (found >= 0) from += found + 1;
        moved[line] = found >= 0 ? from : Math.min(end, moved[line - 1] + 1);
      }
    }
    for (let line = 1; line <= old.length; line++) moved[line] ??= Math.min(now.length, moved[line - 1] + 1);
    return moved;
  }

  private pairInside(earlier: Part, later: Part): void {
    const left = new Set(earlier.functions);
    const pair = (fn: FunctionPart, before: FunctionPart | undefined) => {
      if (before === undefined) return;
      left.delete(before);
      this.functions.set(fn, before);
      this.pairInside(before, fn);
    };
    if (earlier.code === later.code) {
      for (const [i, fn] of later.functions.entries()) pair(fn, earlier.functions[i]);
      return;
    }
    // Callbacks may have come or gone. Those that are unchanged are known, and the rest only where their number is the same.
    const alike = (fn: FunctionPart, among: Iterable<FunctionPart>) =>
      [...among].filter((each) => labelOf(each) === labelOf(fn));
    for (const fn of later.functions) {
      const same = alike(fn, left).find((each) => deepCode(each) === deepCode(fn));
      pair(fn, same);
    }
    for (const fn of later.functions) {
      const waiting = later.functions.filter((each) => !this.functions.has(each));
      const candidates = alike(fn, left);
      if (waiting.includes(fn) && alike(fn, waiting).length === candidates.length) pair(fn, candidates[0]);
    }
  }
}

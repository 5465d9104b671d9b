import { isConstant, isFunctionItem, isHarmless, isReactItem } from './constants.js';
import { type Copy, whyNotTaken } from './copies.js';
import { outerUses } from './outer-uses.js';
import { allFunctionsIn, type FunctionPart, type Item, type Outline, type Part } from './outline.js';
import type { Pairing } from './pairing.js';

/** Says why a save cannot be swapped, as the end of a sentence. */
export class CannotSwap extends Error {}

/** A function that needs new code. */
export interface ChangedFunction {
  /** The copies whose closures will run it. Any others keep the code that they have. */
  takenBy: readonly Copy[];
  /** Given if the swap is right only for a function that runs in the loop: why. */
  unlessInTurn?: string | undefined;
}

const nameOf = ({ declares }: Item) => declares.join(', ');

/** Works out what a swap has to declare and to replace. It throws `CannotSwap` if no swap would be right. */
export class Changes {
  /** The imports and declarations that are new, or are made anew. */
  readonly declared = new Set<Item>();
  /** The names of those. */
  readonly renewed = new Set<string>();
  readonly functions = new Map<FunctionPart, ChangedFunction>();
  private readonly pairing: Pairing;
  private readonly after: Outline;
  private readonly copies: readonly (readonly Copy[])[];

  /** `copies` has those of each function of the text before. */
  constructor(pairing: Pairing, copies: Changes['copies']) {
    this.pairing = pairing;
    this.after = pairing.after;
    this.copies = copies;
    this.checkExports();
    this.compareItems();
    this.checkOrder();
    // Whatever names something that is made anew needs new code too, and that may make more things anew.
    for (let size = -1; size !== this.declared.size + this.functions.size; ) {
      size = this.declared.size + this.functions.size;
      this.spread();
    }
    for (const item of this.declared) this.checkRuns(item);
  }

  /** The names of what the user has changed. */
  get names(): string[] {
    const { items, functions, removed } = this.pairing;
    const edited = [...functions].filter(([fn, earlier]) => fn.code !== earlier.code).map(([{ name }]) => name);
    const declared = [...this.declared].filter((item) => item.code !== items.get(item)?.code);
    const others = [...declared, ...removed]
      .filter(({ kind }) => kind !== 'import')
      .flatMap(({ declares }) => declares);
    const names = [...new Set([...edited, ...others])];
    return names.length > 0 ? names : [...new Set(Array.from(this.functions.keys(), ({ name }) => name))];
  }

  private checkExports(): void {
    const { before, after } = this.pairing;
    const names = [...before.exports.keys(), ...after.exports.keys()];
    const changed = names.find((name) => before.exports.get(name) !== after.exports.get(name));
    if (changed === undefined) return;
    const how = !before.exports.has(changed) ? 'is new' : after.exports.has(changed) ? 'has changed' : 'has gone';
    throw new CannotSwap(`the export ${changed} ${how}`);
  }

  private compareItems(): void {
    const { before, items, removed } = this.pairing;
    for (const item of this.after.items) {
      const earlier = items.get(item);
      if (item.kind === 'statement' && !earlier)
        throw new CannotSwap(`the top-level code in line ${this.after.lineOf(item)} has changed`);
      if (!earlier) this.declare(item);
      else if (item.code !== earlier.code || item.kind !== earlier.kind) this.renew(item, this.howChanged(item));
    }
    const hasNewVariable = [...this.declared].some(
      (item) => /^(let|var|const)$/.test(item.kind) && !isFunctionItem(item),
    );
    for (const item of removed) {
      if (item.kind === 'statement') throw new CannotSwap('some top-level code has gone');
      if (!isHarmless(item) && item.kind !== 'class')
        throw new CannotSwap(`the declaration of ${nameOf(item)} has gone`);
      const isState = item.kind !== 'class' && !isFunctionItem(item) && !isConstant(item, before);
      if (isState && hasNewVariable)
        throw new CannotSwap(`${nameOf(item)} seems to be renamed, and would lose its value`);
    }
  }

  private howChanged(item: Item): string {
    const name = nameOf(item);
    if (isReactItem(item)) return `the React code of ${name} has changed`;
    if (item.kind === 'class') return `the fields or the list of methods of ${name} have changed`;
    return item.kind === 'enum' || isFunctionItem(item)
      ? `${name} has changed`
      : `the initial value of ${name} has changed`;
  }

  private checkOrder(): void {
    const { before, items } = this.pairing;
    let last = -1;
    for (const [item, earlier] of items) {
      if (isHarmless(item)) continue;
      const at = before.items.indexOf(earlier);
      if (at < last) throw new CannotSwap(`the top-level code in line ${this.after.lineOf(item)} has moved`);
      last = at;
    }
  }

  private declare(item: Item): void {
    const exported = item.declares.find((name) => [...this.after.exports.values()].includes(name));
    if (exported) throw new CannotSwap(`the export ${exported} has changed`);
    if (isReactItem(item)) throw new CannotSwap(`the React code of ${nameOf(item)} is new`);
    this.declared.add(item);
    for (const name of item.declares) this.renewed.add(name);
  }

  /** Makes an item anew, or else throws with `cause`. */
  private renew(item: Item, cause: string): void {
    const earlier = this.pairing.items.get(item) as Item;
    const isExported = isFunctionItem(item) && [...this.after.exports.values()].includes(nameOf(item));
    if (isExported || !isConstant(earlier, this.pairing.before) || !isHarmless(item)) throw new CannotSwap(cause);
    this.declare(item);
    for (const fn of item.functions) this.change(fn);
  }

  private change(fn: FunctionPart): ChangedFunction {
    const changed = this.functions.get(fn) ?? { takenBy: [] };
    this.functions.set(fn, changed);
    return changed;
  }

  private spread(): void {
    const { items, functions } = this.pairing;
    const renewedIn = ({ named }: Part) => [...named].find((name) => this.renewed.has(name));
    for (const item of items.keys()) {
      const name = this.declared.has(item) ? undefined : renewedIn(item);
      const user = item.kind === 'statement' ? `the top-level code in line ${this.after.lineOf(item)}` : nameOf(item);
      if (name !== undefined) this.renew(item, `${user} has used ${name} already`);
    }
    for (const [fn, earlier] of functions) if (fn.code !== earlier.code || renewedIn(fn)) this.change(fn);
    for (const [fn, changed] of this.functions) {
      const earlier = functions.get(fn);
      if (earlier) this.findTakers(fn, earlier, changed);
    }
  }

  private findTakers(fn: FunctionPart, earlier: FunctionPart, changed: ChangedFunction): void {
    const { after, renewed } = this;
    const item = after.items.find(({ functions }) => functions.includes(fn));
    if (this.pairing.before.analysis.variables.waitingLoops.has(earlier.node))
      throw new CannotSwap(`${fn.name} is a loop that may be under way`);
    if (fn.hasJsx || after.analysis.facts[fn.index].isInComponent)
      changed.unlessInTurn ??= `${fn.name} is run by React`;
    const copies = item && this.declared.has(item) ? [] : this.copies[earlier.index];
    const causes = copies.map((copy) => whyNotTaken(copy, fn, after, renewed));
    const cause = causes.find(Boolean);
    changed.takenBy = copies.filter((_, i) => causes[i] === undefined);
    if (cause === undefined) return;
    // New code for the function around it makes new closures, which is enough if that runs all the time.
    if (fn.parent) this.change(fn.parent).unlessInTurn ??= cause;
    else if (item && isFunctionItem(item)) this.renew(item, cause);
    else throw new CannotSwap(cause);
  }

  /** A declaration runs before the swap takes effect, and outside the module. */
  private checkRuns(item: Item): void {
    const { unreachable } = outerUses(item.node, this.after.analysis.scopes);
    if (unreachable) throw new CannotSwap(`${nameOf(item)} uses ${unreachable}`);
    if (isHarmless(item) || item.kind === 'class') return;
    const reached = new Set([item]);
    for (const each of reached) {
      const parts = [each, ...allFunctionsIn(each)];
      const old = allFunctionsIn(each).find((fn) => this.functions.has(fn) && !this.declared.has(each));
      if (old) throw new CannotSwap(`${nameOf(item)} would be made by the old code of ${old.name}`);
      for (const other of this.after.items)
        if (other.declares.some((name) => parts.some(({ named }) => named.has(name)))) reached.add(other);
    }
  }
}

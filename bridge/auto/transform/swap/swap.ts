import type { Condition, Replacement, SwapPlan } from '../../swap/plan.js';
import { CannotSwap, Changes } from './changes.js';
import { type Copy, copyOf } from './copies.js';
import { contains } from './outer-uses.js';
import { allFunctionsIn, type FunctionPart, Outline } from './outline.js';
import { Pairing } from './pairing.js';
import { Patch, type PatchContents } from './patch.js';
import type { FileText } from './served-files.js';
import { TransformedFile } from './transformed-file.js';

/** A file as a game has it, after any swaps. */
export interface RunningFile {
  readonly text: string;
  /** How many modules it consists of: one for the file as it was loaded, and one for each swap. */
  readonly modules: number;
  /** For each of the text's functions. */
  readonly copies: readonly (readonly Copy[])[];
}

const read = ({ file, text, code }: FileText) => ({
  outline: new Outline(text, file),
  transformed: new TransformedFile(code, file),
});

export function asLoaded(given: FileText): RunningFile {
  const parsed = read(given);
  return { text: given.text, modules: 1, copies: parsed.outline.functions.map((fn) => [copyOf(fn, parsed, 0)]) };
}

const variablesOf = ({ analysis }: Outline) => analysis.variables.exposed.get(analysis.scopes.module)?.variables ?? [];

/** The way from a running file to a saved text of it. Making one throws `CannotSwap` if there is none. */
export class Swap {
  readonly plan: SwapPlan;
  readonly patches: readonly Patch[];
  /** The file once the game has followed the plan. */
  readonly result: RunningFile;
  private readonly parsed: ReturnType<typeof read>;
  private readonly pairing: Pairing;
  private readonly changes: Changes;
  /** The functions that are cut out, for old closures to run. */
  private readonly replaced: readonly FunctionPart[];

  /** `version` is what the result is to be called. */
  constructor(running: RunningFile, saved: FileText, version: string) {
    this.parsed = read(saved);
    const { outline, transformed } = this.parsed;
    this.pairing = new Pairing(new Outline(running.text, saved.file), outline);
    this.changes = new Changes(this.pairing, running.copies);
    if (transformed.facts === undefined) throw new CannotSwap('it has no code');
    this.replaced = [...this.changes.functions].flatMap(([fn, { takenBy }]) => (takenBy.length > 0 ? fn : []));
    const earlierVariables = this.earlierVariables();
    this.patches = this.contents(earlierVariables).map((each) => new Patch(outline, transformed, each));
    this.result = {
      text: saved.text,
      modules: running.modules + 1,
      copies: outline.functions.map((fn) => this.copiesOf(fn, running)),
    };
    this.plan = {
      facts: { ...transformed.facts, version },
      earlierFunctions: outline.functions.map((fn) => this.pairing.functions.get(fn)?.index ?? null),
      earlierVariables,
      lines: this.pairing.lines(),
      conditions: this.conditions(),
      replacements: this.replaced.map((fn) => this.replacementOf(fn)),
      changed: this.changes.names,
      patches: this.patches.length,
      hasImports: this.patches.some(({ hasImports }) => hasImports),
    };
  }

  private get declarations() {
    return this.parsed.outline.items.filter((item) => this.changes.declared.has(item) && item.kind !== 'import');
  }

  private takersOf(fn: FunctionPart): readonly Copy[] {
    return this.changes.functions.get(fn)?.takenBy ?? [];
  }

  private earlierVariables(): (number | null)[] {
    const before = variablesOf(this.pairing.before).map(({ text }) => text);
    return variablesOf(this.parsed.outline).map(({ text }) =>
      this.changes.renewed.has(text) || !before.includes(text) ? null : before.indexOf(text),
    );
  }

  private contents(earlierVariables: readonly (number | null)[]): PatchContents[] {
    const { declarations, replaced } = this;
    const variables = earlierVariables.flatMap((earlier, i) => (earlier === null ? i : []));
    const depthOf = (fn: FunctionPart) =>
      [...declarations, ...replaced].filter((other) => other !== fn && contains(other.node, fn.node)).length;
    const count = Math.max(variables.length > 0 ? 1 : 0, ...replaced.map((fn) => depthOf(fn) + 1));
    return Array.from({ length: count }, (_, depth) => ({
      declarations: depth === 0 ? declarations : [],
      variables: depth === 0 ? variables : [],
      functions: replaced.filter((fn) => depthOf(fn) === depth),
    }));
  }

  private copiesOf(fn: FunctionPart, { copies, modules }: RunningFile): Copy[] {
    const earlier = this.pairing.functions.get(fn);
    const kept = this.changes.functions.has(fn) || !earlier ? this.takersOf(fn) : copies[earlier.index];
    const around = this.replaced.filter((other) => other !== fn && contains(other.node, fn.node));
    const cutOuts = around.map((other) => ({ node: other.node, replaces: this.takersOf(other) }));
    const isDeclared = this.declarations.some(({ node }) => contains(node, fn.node));
    // The patches of one swap are one module, so the copy that reaches least speaks for all.
    const [made] = [...cutOuts, ...(isDeclared ? [undefined] : [])]
      .map((cutOut) => copyOf(fn, this.parsed, modules, cutOut))
      .sort((a, b) => a.variables.size - b.variables.size);
    return made ? [...kept, made] : [...kept];
  }

  private conditions(): Condition[] {
    return [...this.changes.functions].flatMap(([fn, { unlessInTurn }]) => {
      const earlier = this.pairing.functions.get(fn);
      return earlier
        ? { earlier: earlier.index, inner: allFunctionsIn(earlier).map(({ index }) => index), unlessInTurn }
        : [];
    });
  }

  private replacementOf(fn: FunctionPart): Replacement {
    return {
      index: fn.index,
      scopes: this.parsed.outline.scopesAround(fn),
      copies: this.takersOf(fn).map(({ module, index }) => [module, index]),
    };
  }
}

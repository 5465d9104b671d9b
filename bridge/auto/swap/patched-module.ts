import type { Call, GameFunction, Run } from '../code/game-function.js';
import { GameModule, type ModuleHost } from '../code/game-module.js';
import type { GameScope } from '../code/game-scope.js';
import type { Accessors } from '../facts.js';
import { memberKey } from './class-members.js';
import type { MakeCode, PatchTools, Replacement, SwapPlan } from './plan.js';
import { accessorAt, scopesOver, viewOf } from './shared-scopes.js';

/** The export of a patch module. */
export type Patch = (module: GameModule, tools: PatchTools<GameScope>) => void;

type InScope = (scope: GameScope) => MakeCode;

/** Turns the calls of a function's old closures into calls of its new code. */
function replacementBy(fn: GameFunction, { scopes }: Replacement, inScope: InScope): (call: Call) => Call {
  const { module } = fn;
  const known = new WeakMap<object, Pick<Required<Call>, 'scope' | 'body'>>();
  const over = (old: GameScope | undefined) => {
    const scope = scopesOver(old, module, scopes);
    const make = inScope(scope ?? module.top);
    let made: { readonly run: Run; readonly code: Run } | undefined;
    const body = ({ outerSelf, run, self, args }: Call) => {
      // Several closures may share a scope.
      if (made?.run !== run) made = { run, code: make.call(outerSelf?.(), run) };
      return made.code.apply(self, args);
    };
    known.set(old ?? module, { scope, body });
    return { scope, body };
  };
  return ({ run, self, args, scope: old, outerSelf }) => {
    const { scope, body } = known.get(old ?? module) ?? over(old);
    return { fn, run, self, args, scope, outerSelf, body };
  };
}

/** The new text of a file, as a module that shares its variables with the one before. */
export class PatchedModule {
  readonly module: GameModule;
  private readonly plan: SwapPlan;
  private readonly newCode = new Map<number, InScope>();

  /** Runs the file's new declarations, and throws what they throw. The old code goes on until `takeOver`. */
  constructor(host: ModuleHost, earlier: GameModule, plan: SwapPlan, patches: readonly Patch[]) {
    const origins = plan.earlierVariables.map((i) => (i === null ? undefined : earlier.top.originOf(i)));
    const accessors = origins.map((origin) => origin && accessorAt(origin));
    const module = new GameModule(host, plan.facts, () => accessors as Accessors);
    this.module = module;
    this.plan = plan;
    module.top.origins = origins;
    for (const [i, before] of plan.earlierFunctions.entries())
      if (before !== null) module.functions[i].original = earlier.functions[before].original;
    const tools: PatchTools<GameScope> = {
      declare: (given) => {
        Object.assign(accessors, given);
        return viewOf(module.top);
      },
      replace: (index, inScope) => void this.newCode.set(index, inScope),
      viewOf,
      memberKey,
      plain: (value) => value,
    };
    for (const patch of patches) patch(module, tools);
  }

  /** `modules` are the file as it was loaded, and its earlier patches. */
  takeOver(modules: readonly GameModule[]): void {
    const { module, plan } = this;
    for (const each of modules) each.movedLines = each.movedLines?.map((line) => plan.lines[line]) ?? plan.lines;
    for (const { original, facts } of module.functions) original.line = facts.line;
    for (const each of plan.replacements) {
      const replacement = replacementBy(module.functions[each.index], each, this.newCode.get(each.index) as InScope);
      for (const [number, index] of each.copies) modules[number].functions[index].replacement = replacement;
    }
  }
}

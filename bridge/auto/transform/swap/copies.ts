// A function's code is in the file that the game loaded, and may be in patches too. The closures of each such copy hand
// over only what that text provided for, which limits the new code that they can take.
import { callTaking, type FunctionNode, type Node, parentOf, walk } from '../ast.js';
import type { Scope } from '../scopes.js';
import { fingerprint } from './fingerprint.js';
import { contains, outerUses, thisOwner } from './outer-uses.js';
import type { FunctionPart, Outline } from './outline.js';
import type { TransformedFile } from './transformed-file.js';

export interface Copy {
  /** 0 for the file as it was loaded, 1 for its first patch, and so on. */
  readonly module: number;
  readonly index: number;
  readonly canHandOver: boolean;
  readonly isAsync: boolean;
  /** How many arguments it hands over. */
  readonly arguments: number;
  /** The fingerprints of the defaults that it has put in their place by then. */
  readonly defaults: readonly (string | undefined)[];
  readonly self: 'own' | 'outer' | undefined;
  /** The variables of its closure that it can reach, and whether it can assign each. */
  readonly variables: ReadonlyMap<string, boolean>;
}

const isArrow = ({ type }: Node) => type === 'ArrowFunctionExpression';

const parametersOf = ({ params }: FunctionNode) => params.filter((each) => !('name' in each && each.name === 'this'));

const defaultsOf = (node: FunctionNode) =>
  parametersOf(node).map((each) => (each.type === 'AssignmentPattern' ? each.right : undefined));

function argumentsTaken(node: FunctionNode): number {
  let takesAll = node.params.at(-1)?.type === 'RestElement';
  walk(node, (each) => {
    takesAll ||= each.type === 'Identifier' && each.name === 'arguments' && thisOwner(each) === node;
  });
  return takesAll ? Infinity : parametersOf(node).length;
}

/** In a patch, the function that has been cut out, and the copies whose closures it runs for. */
export interface CutOut {
  readonly node: Node;
  readonly replaces: readonly Copy[];
}

function reachableFrom({ node }: FunctionPart, outline: Outline, cutOut: CutOut | undefined): Map<string, boolean> {
  const { scopes, variables } = outline.analysis;
  const reachable = new Map<string, boolean>();
  const around = scopes.around(node);
  for (let scope: Scope = around; scope.parent; scope = scope.parent) {
    const others = !cutOut || contains(cutOut.node, scope.node) ? [] : cutOut.replaces;
    for (const { name, isWritable } of variables.exposed.get(scope)?.variables ?? []) {
      if (around.find(name)?.scope !== scope || !others.every((copy) => copy.variables.has(name))) continue;
      reachable.set(name, isWritable && others.every((copy) => copy.variables.get(name)));
    }
  }
  return reachable;
}

export function copyOf(
  fn: FunctionPart,
  { outline, transformed }: { outline: Outline; transformed: TransformedFile },
  module: number,
  cutOut?: CutOut,
): Copy {
  const { node, index } = fn;
  const { handOver } = transformed.functions[index];
  const [, , list, , , outerSelf] = handOver ?? [];
  const passed = list?.type === 'ArrayExpression' ? list.elements : [];
  return {
    module,
    index,
    canHandOver: handOver !== undefined,
    isAsync: node.async,
    arguments: passed.at(-1)?.type === 'SpreadElement' ? Infinity : passed.length,
    defaults: defaultsOf(node).map((each) => each && fingerprint(each, outline.analysis.scopes)),
    self: !isArrow(node) ? 'own' : outerSelf && 'outer',
    variables: reachableFrom(fn, outline, cutOut),
  };
}

function whyNoHandOver({ node, name }: FunctionPart): string {
  const member = parentOf(node);
  const kind = member && 'kind' in member ? member.kind : undefined;
  if (node.generator) return `${name} is a generator`;
  if (kind === 'constructor') return 'a constructor would need new code';
  return kind === 'get' || kind === 'set'
    ? `${name} is a ${kind}ter`
    : `${name} is written in a way that cannot be swapped`;
}

/** Whether it is called with `new`, as classes were written before there was `class`. */
function isConstructor({ node, name }: FunctionPart, outline: Outline, usesThis: boolean): boolean {
  const isNewed = (use: Node) => parentOf(use)?.type === 'NewExpression' && !callTaking(use);
  const uses = outline.analysis.scopes.around(node).find(name)?.references ?? [];
  const isMethod = /^(MethodDefinition|Property)$/.test(parentOf(node)?.type ?? '');
  return !isArrow(node) && !isMethod && ((usesThis && /^[A-Z]/.test(name)) || uses.some((use) => isNewed(use.node)));
}

/**
 * Why a copy's closures cannot run a function's new code, or undefined if they can. `renewed` are the variables of the
 * module that the swap declares.
 */
export function whyNotTaken(copy: Copy, fn: FunctionPart, outline: Outline, renewed: ReadonlySet<string>) {
  const { node, name } = fn;
  const { scopes } = outline.analysis;
  const uses = outerUses(node, scopes);
  if (!copy.canHandOver || node.generator) return whyNoHandOver(fn);
  if (isConstructor(fn, outline, uses.usesThis)) return `${name} is a constructor`;
  if (uses.unreachable) return `${name} uses ${uses.unreachable}`;
  if (copy.isAsync && !node.async) return `${name} is no longer async`;
  if (argumentsTaken(node) > copy.arguments) return `${name} takes more parameters than it did`;
  if (uses.usesThis && copy.self !== (isArrow(node) ? 'outer' : 'own')) return `${name} did not use this before`;
  const hasNewDefault = (value: Node | undefined, i: number) =>
    copy.defaults[i] !== undefined &&
    (copy.defaults[i] !== (value && fingerprint(value, scopes)) ||
      uses.names.some((use) => value && contains(value, use.node) && renewed.has(use.binding.name)));
  if (defaultsOf(node).some(hasNewDefault)) return `the default of a parameter of ${name} has changed`;
  for (const { binding, isWrite } of uses.names) {
    const isOwnName = binding.node === node.id && node.type === 'FunctionExpression';
    const isWritable =
      binding.scope === scopes.module ? /^(let|var)$/.test(binding.kind) : copy.variables.get(binding.name);
    const isMissing = binding.scope !== scopes.module && (isWritable === undefined || !outline.placeOf(binding));
    if (!isOwnName && (isMissing || (isWrite && !isWritable && binding.kind !== 'const')))
      return `the running ${name} cannot ${isMissing ? 'reach' : 'assign'} the variable ${binding.name}`;
  }
  return undefined;
}

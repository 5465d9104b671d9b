// The statement that the transform puts first in each of the game's functions. Most of the time it costs one
// comparison. When the call has to be timed, skipped or replaced, it hands the function and its arguments over, and
// the function is then called a second time, in which the statement lets the body run.
import { type FunctionNode, isFunction, keyOf, type Node, parentOf, targetsOf, walk } from './ast.js';
import type { Edits } from './edits.js';
import { HAS_MODULE, MODULE } from './edits.js';
import type { GameFunction } from './functions.js';
import { languageName } from './naming.js';
import type { Scope, Scopes } from './scopes.js';

/** The name given to `export default function () {}`. */
export const DEFAULT_FUNCTION = '__tickscope_default';

const SELF = '__tickscope_self';

/** How a function can refer to itself. */
interface SelfReference {
  readonly text: string;
  /** Changes the source so that the text works. */
  prepare?(edits: Edits): void;
}

function selfReference(node: FunctionNode, scopes: Scopes, text: string): SelfReference | undefined {
  const scope = scopes.opened(node) as Scope;
  const parent = parentOf(node);
  const variable = node.id ?? (parent?.type === 'VariableDeclarator' ? parent.id : undefined);
  const binding = variable?.type === 'Identifier' ? scope.find(variable.name) : undefined;
  const isSteady = binding && !binding.isRedeclared && binding.references.every(({ isWrite }) => !isWrite);
  if (isSteady && binding.node === variable && binding.kind !== 'var') return { text: binding.name };
  if (node.type === 'FunctionDeclaration') {
    const name = node.start + text.slice(node.start).search(/[(<]/);
    return node.id
      ? undefined
      : { text: DEFAULT_FUNCTION, prepare: (edits) => edits.insert(name, ` ${DEFAULT_FUNCTION}`) };
  }
  const name = languageName(node);
  if (name === undefined) return undefined;
  if (parent?.type === 'MethodDefinition') {
    if (parent.kind !== 'method') return undefined;
    // The class hands over its other methods once, when it is defined.
    return { text: name.startsWith('#') ? `this.${name}` : 'void 0' };
  }
  const key = `[${JSON.stringify(name)}]`;
  if (parent?.type === 'Property' && (parent.method || parent.kind !== 'init')) {
    if (parent.kind !== 'init' || keyOf(parent) === undefined || mentions(node, 'Super')) return undefined;
    return { text: SELF, prepare: (edits) => edits.wrap(parent, `${key}:(${SELF}=>${SELF}={`, `}${key})()`) };
  }
  // Going through a property keeps the function's name, also where that is empty.
  return { text: SELF, prepare: (edits) => edits.wrap(node, `(${SELF}=>${SELF}={${key}:`, `}${key})()`) };
}

function mentions(root: Node, type: Node['type'], name?: string): boolean {
  let isFound = false;
  walk(root, (node) => {
    isFound ||= node.type === type && (name === undefined || ('name' in node && node.name === name));
    return !isFound;
  });
  return isFound;
}

/** A parameter that takes its argument apart, without its default. */
function patternOf(parameter: Node): Node | undefined {
  const node = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
  return node.type === 'ObjectPattern' || node.type === 'ArrayPattern' ? node : undefined;
}

/** Whether the patterns mean the same at the start of the body, where they have to go so that they run only once. */
function canMovePatterns(node: FunctionNode, scopes: Scopes): boolean {
  const scope = scopes.opened(node) as Scope;
  const patterns = node.params.flatMap((parameter) => patternOf(parameter) ?? []);
  const moved = new Set(patterns.flatMap(targetsOf));
  let isSafe = [...scope.bindings.values()].every((binding) => !(binding.isRedeclared && binding.kind === 'parameter'));
  for (const parameter of node.params) {
    isSafe &&= parameter.type !== 'RestElement' || parameter.argument.type === 'Identifier';
    walk(parameter, (each) => {
      const binding = scopes.referenceAt(each)?.binding;
      const isInPattern = patterns.some(({ start, end }) => start <= each.start && each.end <= end);
      const isAfterPattern = !isInPattern && patterns.length > 0 && each.start > patterns[0].start;
      // A closure among the defaults would keep the first call's parameters, and a default that runs code would come too early.
      if (isFunction(each) && mentions(each, 'Identifier')) isSafe = false;
      if (isInPattern && (each.type === 'TemplateLiteral' || each.type === 'ClassExpression')) isSafe = false;
      if (isAfterPattern && /^(Member|Call|New|Assignment|Update)Expression$/.test(each.type)) isSafe = false;
      if (binding?.scope !== scope) return;
      if (isInPattern ? binding.kind !== 'parameter' : moved.has(binding.node)) isSafe = false;
    });
  }
  return isSafe;
}

/** Gives each parameter a plain name. Returns the arguments as a list, and the statements that take them apart. */
function nameParameters(node: FunctionNode, edits: Edits): { list: string[]; unpack: string } {
  let unpack = '';
  const list = node.params.flatMap((parameter, i) => {
    const pattern = patternOf(parameter);
    if (pattern === undefined) {
      const { name } = targetsOf(parameter)[0] as { name: string };
      return name === 'this' ? [] : parameter.type === 'RestElement' ? `...${name}` : name;
    }
    const { text } = edits.source;
    const limit = ('typeAnnotation' in pattern && pattern.typeAnnotation?.start) || pattern.end;
    const end = text.lastIndexOf(pattern.type === 'ObjectPattern' ? '}' : ']', limit - 1) + 1;
    const name = `__tickscope_${i}`;
    unpack += `var ${edits.cut({ start: pattern.start, end }, name)}=${name};`;
    return name;
  });
  return { list, unpack };
}

/** A callback such as that of `useFrame` is passed more than it declares, and new code for it may want the rest. */
function addRest(node: FunctionNode, edits: Edits): string[] {
  const isStrict = node.body?.type === 'BlockStatement' && node.body.body.some((each) => 'directive' in each);
  if (node.params.at(-1)?.type === 'RestElement' || isStrict) return [];
  const rest = '...__tickscope_rest';
  const last = node.params.at(-1);
  const next = edits.codeAt(last?.end ?? node.start, last ? /\S/ : /\)/);
  if (last === undefined) edits.insert(next, rest);
  else if (edits.source.text[next] === '=') edits.wrap(last, '(', `,${rest})`);
  else if (edits.source.text[next] === ',') edits.insert(next + 1, rest);
  else edits.insert(next, `,${rest}`);
  return [rest];
}

/**
 * Makes the changes that a function's first statement needs, and gives that statement. `scope` is the name of the
 * closure's variables. A function that cannot be called a second time, such as a generator, only says that it runs.
 */
export function guard(
  fn: GameFunction,
  index: number,
  scope: string | undefined,
  scopes: Scopes,
  edits: Edits,
): string {
  const { node } = fn;
  const isArrow = node.type === 'ArrowFunctionExpression';
  const where = scope ? `${index},${scope}` : index;
  const isDue = `${HAS_MODULE}&&${MODULE}.isDue(${where})`;
  const self = node.generator ? undefined : selfReference(node, scopes, edits.source.text);
  const usesArguments = !isArrow && mentions(node, 'Identifier', 'arguments');
  const isSimple = node.params.every(({ type }) => type === 'Identifier');
  const isDecorated = node.params.some((parameter) => parameter.decorators?.length);
  if (!self || (usesArguments && !isSimple) || isDecorated || !canMovePatterns(node, scopes))
    return `${isDue}&&${MODULE}.runs(${where});`;
  self.prepare?.(edits);
  const { list, unpack } = nameParameters(node, edits);
  if (fn.isAnonymous && isArrow && !node.typeParameters) list.push(...addRest(node, edits));
  const isConstructible = !isArrow && !node.async && !/^(MethodDefinition)$/.test(parentOf(node)?.type ?? '');
  const test = `${isDue}${isConstructible ? '&&!new.target' : ''}&&${MODULE}.takes(${where})`;
  const call = [index, self.text, usesArguments ? '[...arguments]' : `[${list}]`, scope ?? 'void 0'];
  // An arrow in a constructor may be called before `this` exists, so it is read only where the arrow reads it anyway.
  if (!isArrow) call.push('this');
  else if (mentions(node, 'ThisExpression')) call.push('void 0', '()=>this');
  return `if(${test})return ${MODULE}.call(${call});${unpack}`;
}

import type { CallExpression, MemberExpression, Node, Program } from 'estree';
import { methodOf } from './system-calls.js';

/** The methods of a world or a query that only look something up. */
const LOOKUPS = new Set('query resource with without exclusive changed added removed moved active'.split(' '));

/** The runtime's functions that make terms of queries. */
const TERMS = new Set('read optional anyOf allOf anyRelation ChildOf'.split(' '));

const EXPORTS = /^Export/;

/** Whether an expression begins with one of the names that the option `auto` adds to a module. */
function isAdded(node: Node): boolean {
  if (node.type === 'LogicalExpression' || node.type === 'BinaryExpression') return isAdded(node.left);
  if (node.type === 'UnaryExpression') return isAdded(node.argument);
  return node.type === 'Identifier' && node.name.startsWith('__tickscope_');
}

/** The function that `auto` has wrapped as `(self => (self = function))()`, so that it can refer to itself. */
function wrappedIn({ callee }: CallExpression): Node | undefined {
  const body = callee.type === 'ArrowFunctionExpression' ? callee.body : undefined;
  return body?.type === 'AssignmentExpression' && isAdded(body.left) ? body.right : undefined;
}

/** Checks a module's top level against a list of what is known to be safe to run twice. */
class TopLevelChecker {
  private readonly imports = new Set<string>();

  constructor({ body }: Program) {
    for (const node of body)
      if (node.type === 'ImportDeclaration') for (const { local } of node.specifiers) this.imports.add(local.name);
  }

  isHarmless(node: Node | null | undefined): boolean {
    if (!node) return true;
    const all = (nodes: readonly (Node | null)[]) => nodes.every((each) => this.isHarmless(each));
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'FunctionDeclaration':
      case 'EmptyStatement':
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'Identifier':
      case 'Literal':
        return true;
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        return this.isHarmless(node.declaration as Node | null);
      case 'ExpressionStatement':
        return isAdded(node.expression) || this.isHarmless(node.expression);
      // A variable, or a container that starts empty, holds state that running the module again would lose.
      case 'VariableDeclaration':
        if (isAdded(node.declarations[0].id)) return true;
        return node.kind === 'const' && all(node.declarations.map(({ init }) => init ?? null));
      case 'ArrayExpression':
        return node.elements.length > 0 && all(node.elements);
      case 'ObjectExpression':
        return node.properties.length > 0 && all(node.properties);
      case 'Property':
        // A system's setup would run a second time.
        return !(node.key.type === 'Identifier' && node.key.name === 'setup') && all([node.key, node.value]);
      case 'TemplateLiteral':
        return all(node.expressions);
      case 'SpreadElement':
        return this.isHarmless(node.argument);
      case 'UnaryExpression':
        return node.operator !== 'delete' && this.isHarmless(node.argument);
      case 'BinaryExpression':
      case 'LogicalExpression':
        return all([node.left, node.right]);
      case 'ConditionalExpression':
        return all([node.test, node.consequent, node.alternate]);
      case 'MemberExpression':
        return all([node.object, node.property]);
      case 'CallExpression':
        if (wrappedIn(node)) return this.isHarmless(wrappedIn(node));
        return this.isHarmlessCallee(node) && all(node.arguments.filter((each) => !isEmptyObject(each)));
      default:
        return false;
    }
  }

  private isHarmlessCallee(call: CallExpression): boolean {
    const method = methodOf(call);
    if (method === undefined)
      return call.callee.type === 'Identifier' && this.isImported(call.callee) && TERMS.has(call.callee.name);
    const { object } = call.callee as MemberExpression;
    if (method === 'system') return this.isImported(object);
    if (object.type === 'Identifier' && object.name === 'Math') return method !== 'random';
    return LOOKUPS.has(method) && this.isHarmless(object);
  }

  private isImported(node: Node): boolean {
    if (node.type === 'MemberExpression') return !node.computed && this.isImported(node.object);
    return node.type === 'Identifier' && this.imports.has(node.name);
  }
}

const isEmptyObject = (node: Node) => node.type === 'ObjectExpression' && node.properties.length === 0;

/** Whether running a module again does no more than define functions, constants and queries, and register systems on an imported world. */
export function canRunAgain(program: Program): boolean {
  const checker = new TopLevelChecker(program);
  return program.body.every((node) => checker.isHarmless(node));
}

/** Whether another module can hold something of this one's. TypeScript's empty `export {}` does not count. */
export const hasExports = ({ body }: Program) =>
  body.some(
    (node) =>
      EXPORTS.test(node.type) &&
      !(node.type === 'ExportNamedDeclaration' && !node.declaration && node.specifiers.length === 0),
  );

/** Whether it is a module at all. A classic worker's script is not, and cannot be given an import. */
export const isModule = ({ body }: Program) =>
  body.some(({ type }) => type === 'ImportDeclaration' || EXPORTS.test(type));

// The names that a game's source gives to its functions, worlds and components.
import { callTaking, isClass, isFunction, keyOf, lastName, type Node, parentOf, unwrap } from './ast.js';

/** The `name` that the language gives to an anonymous function in this place: '' for none, undefined if it is computed. */
export function languageName(node: Node): string | undefined {
  const parent = parentOf(node);
  switch (parent?.type) {
    case 'VariableDeclarator':
      return parent.id.type === 'Identifier' ? parent.id.name : '';
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return parent.left.type === 'Identifier' ? parent.left.name : '';
    case 'Property':
    case 'PropertyDefinition':
    case 'MethodDefinition':
    case 'AccessorProperty':
      return unwrap(parent.key) === node || keyOf(parent) === '__proto__' ? undefined : keyOf(parent);
    case 'ExportDefaultDeclaration':
      return 'default';
    default:
      return '';
  }
}

/** What a value is assigned to: `world` in `this.world = …`, `const world = …` and `{ world: … }`. */
export function targetName(node: Node): string | undefined {
  const parent = parentOf(node);
  if (parent?.type === 'LogicalExpression' || parent?.type === 'ConditionalExpression') return targetName(parent);
  const name = parent?.type === 'AssignmentExpression' ? lastName(parent.left) : languageName(node);
  return name && name !== 'default' && name !== 'exports' ? name.replace(/^#/, '') : undefined;
}

const stringIn = (node: Node | undefined) =>
  node?.type === 'Literal' && typeof node.value === 'string' && node.value !== '' ? node.value : undefined;

/** The `'move'` of `{ name: 'move' }` or `{ id: 'move' }`. */
function labelIn(node: Node | undefined): string | undefined {
  if (node?.type !== 'ObjectExpression') return undefined;
  const label = node.properties.find((each) => each.type === 'Property' && /^(name|id)$/.test(keyOf(each) ?? ''));
  return stringIn(label?.type === 'Property' ? label.value : undefined);
}

/** What a call that only passes a function on is not named after, such as the id that `setInterval` gives. */
const GIVES_HANDLE = /^(set(Interval|Timeout|Immediate)|requestAnimationFrame|subscribe|on[A-Z]?\w*|then|add\w+)$/;

/** A function's own name, or else the one that it gets where it stands, as in `const move = defineSystem(() => {})`. */
export function givenName(node: Node): string | undefined {
  const own = (isFunction(node) || isClass(node)) && node.id ? node.id.name : targetName(node);
  const call = callTaking(node);
  if (own !== undefined || call === undefined) return own;
  if (GIVES_HANDLE.test(lastName(call.callee) ?? '')) return undefined;
  return stringIn(call.arguments[0]) ?? call.arguments.map(labelIn).find(Boolean) ?? targetName(call);
}

/** For a method or a property's function: its class, or what its object is called. */
export function ownerName(node: Node): string | undefined {
  const member = parentOf(node);
  const holder = member && 'key' in member ? parentOf(member) : undefined;
  if (holder?.type === 'ClassBody') return givenName(parentOf(holder) as Node);
  return holder && (labelIn(holder) ?? givenName(holder));
}

/** `systems` for `src/systems.js`, and for `src/systems/index.js`. */
export function fileName(file: string): string {
  const parts = file.replace(/\.[^./]*$/, '').split('/');
  return parts.findLast((part) => part !== 'index' && part !== '..') ?? 'index';
}

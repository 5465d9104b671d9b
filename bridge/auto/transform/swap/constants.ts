// Which declarations hold nothing that the game could lose, so that a swap may make them anew or drop them.
import { childrenOf, isFunction, lastName, type Node, parentOf, targetsOf, unwrap } from '../ast.js';
import type { Item, Outline } from './outline.js';

const MAKES_QUERY = /^(defineQuery|createQuery|cacheQuery|query|with|without|Not|Or|not)$/;
const MAKES_VALUE = /^(Vector\d?|Vec\d|Point|Color|Euler|Quaternion|Matrix\d?|Set|Map|(Float|Int|Uint)\d+Array)$/;
const ONLY_READS =
  /^(at|get|has|includes|indexOf|join|slice|map|flatMap|filter|find\w*|some|every|reduce|forEach|keys|values|entries|clone|length\w*|distanceTo\w*|dot|equals)$/;
const ONLY_COMPUTES =
  /^(Literal|Identifier|Template(Literal|Element)|(Binary|Logical|Conditional|Member|Array|Object)Expression|Property|SpreadElement)$/;

const isObjectMaker = ({ type }: Node) => /^(Array|Object|New)Expression$/.test(type);

/** Whether working a value out again does nothing else. */
function isPure(given: Node): boolean {
  const node = unwrap(given);
  if (node.type === 'NewExpression')
    return MAKES_VALUE.test(lastName(node.callee) ?? '') && node.arguments.every(isPure);
  if (node.type === 'UnaryExpression') return node.operator !== 'delete' && isPure(node.argument);
  if (node.type !== 'CallExpression') return ONLY_COMPUTES.test(node.type) && childrenOf(node).every(isPure);
  const callee = unwrap(node.callee);
  const name = `${callee.type === 'MemberExpression' ? lastName(callee.object) : ''}.${lastName(callee)}`;
  const isKnown = /^(Math\.(?!random)|Object\.freeze$)/.test(name) || MAKES_QUERY.test(lastName(callee) ?? '');
  return isKnown && childrenOf(node).every(isPure);
}

/** What a declaration gives its name. */
function valueGiven({ node }: Item): Node | undefined {
  return node.type !== 'VariableDeclarator' ? node : node.init ? unwrap(node.init) : undefined;
}

/** Whether an item declares just a function. */
export const isFunctionItem = (item: Item): boolean => isFunction(valueGiven(item) ?? item.node);

/** Whether it is a component or a hook, which the transform leaves to React. */
export const isReactItem = (item: Item): boolean =>
  isFunctionItem(item) && item.functions[0]?.node !== valueGiven(item);

/** Whether it makes no difference when a declaration runs, or whether it does. */
export function isHarmless(item: Item): boolean {
  const value = valueGiven(item);
  return item.kind === 'import' || (item.kind !== 'statement' && (!value || isFunction(value) || isPure(value)));
}

function isCalled(node: Node): boolean {
  const parent = parentOf(node);
  return parent?.type === 'CallExpression' && unwrap(parent.callee) === node;
}

function isAssigned(node: Node): boolean {
  let holder = parentOf(node);
  while (holder && /Pattern$|^(Property|RestElement)$/.test(holder.type)) holder = parentOf(holder);
  if (holder?.type === 'AssignmentExpression') return targetsOf(holder.left).includes(node);
  return holder?.type === 'UpdateExpression' || (holder?.type === 'UnaryExpression' && holder.operator === 'delete');
}

/** What one use of a variable does to its object. */
function effectOf(use: Node): 'reads' | 'passes on' | 'changes' {
  let node = use;
  for (let up = parentOf(node); up?.type === 'MemberExpression' && unwrap(up.object) === node; up = parentOf(node))
    node = up;
  const parent = parentOf(node);
  if (node !== use)
    return isAssigned(node) || (isCalled(node) && !ONLY_READS.test(lastName(node) ?? '')) ? 'changes' : 'reads';
  const isTakenApart = parent?.type === 'VariableDeclarator' && parent.id.type !== 'Identifier';
  return isTakenApart || parent?.type === 'ForOfStatement' || parent?.type === 'SpreadElement' ? 'reads' : 'passes on';
}

const holdsObjects = (node: Node): boolean =>
  childrenOf(node).some((child) => isObjectMaker(child) || holdsObjects(child));

/**
 * Whether the code that names an item is all that has its value. A function must only be called. An object must only be
 * read, or else be named in capitals and not be seen to change.
 */
export function isConstant(item: Item, outline: Outline): boolean {
  if (item.kind === 'import') return true;
  const value = valueGiven(item);
  if (!/^(const|function)$/.test(item.kind) || !value || !isHarmless(item) || isReactItem(item)) return false;
  const uses = item.declares.flatMap((name) => outline.binding(name)?.references.map(({ node }) => node) ?? []);
  if (isFunction(value)) return uses.every(isCalled);
  if (!isObjectMaker(value)) return true;
  const effects = uses.map(effectOf);
  if (item.declares.every((name) => /^[A-Z][A-Z\d_]*$/.test(name))) return !effects.includes('changes');
  return !holdsObjects(value) && effects.every((effect) => effect === 'reads');
}

import type { Habits } from '../facts.js';
import { callTaking, type FunctionNode, isFunction, lastName, type Node, parentOf, unwrap } from './ast.js';
import type { Scope, Scopes } from './scopes.js';

/** A method that runs a system, or a list of them. */
export const RUNS_SYSTEM = /^(update|fixedUpdate|onUpdate|run|execute|tick|step|process|fn|system)$/;

const DRAWS =
  /^(render|draw\w*|lookAt|update(World|Projection)?Matrix|setMatrixAt|setColorAt|(fill|stroke|clear)(Rect|Text)?|set(Position|Rotation|Angle|Scale|Alpha|Visible|Text|Tint|Texture|Frame|Attribute))$/;

const PART_OF_PICTURE = /^(textContent|innerText|innerHTML|style|needsUpdate|material)$/;
const IN_PICTURE = /mesh|sprite|object3d|view|camera|graphic|container|^(current|node|model|group|obj(ect)?)$/i;
const ACCUMULATES = /^(add(Scalar|ScaledVector)?|sub|multiply\w*|rotate\w+|translate\w+|applyQuaternion|lerp|slerp)$/;
const IS_PLACE = /^(position|rotation|quaternion|scale|velocity)$/;
const IS_LOOK = /^(rotation|material|uniforms)$/;
const IS_TIME_OWED = /acc|lag|elapsed|delta|time|owed|^dt$/i;
const SETS_TIMER = /^set(Timeout|Immediate)$/;

/** The names in `sprite.position.x`, from the first to the last. A call counts as its function. */
function chainOf(given: Node): string[] {
  const node = unwrap(given);
  if (node.type === 'CallExpression') return chainOf(node.callee);
  if (node.type === 'ThisExpression') return ['this'];
  return [...(node.type === 'MemberExpression' ? chainOf(node.object) : []), lastName(node) ?? ''];
}

/** The statement that is just this call, or that only awaits it, or passes its result on as in `world = move(world)`. */
function statementOf(call: Node): Node | undefined {
  const parent = parentOf(call);
  const isPassedOn =
    parent?.type === 'AssignmentExpression' &&
    call.type === 'CallExpression' &&
    call.arguments.some((each) => lastName(each) === lastName(parent.left));
  if (parent?.type === 'AwaitExpression' || isPassedOn) return statementOf(parent);
  const isStatement = parent?.type === 'ExpressionStatement' || parent?.type === 'ReturnStatement';
  return isStatement ? parent : parent && isFunction(parent) ? call : undefined;
}

const goesOverData = (node: Node) =>
  node.type === 'ForOfStatement' ||
  node.type === 'ForInStatement' ||
  isFunction(node) ||
  (node.type === 'ForStatement' && node.test?.type === 'BinaryExpression' && lastName(node.test.right) === 'length');

/** The names in what a loop goes over: `this` and `systems` for `for (const each of this.systems)`, or for its `forEach`. */
function sourceOf(loop: Node): string[] {
  const source = loop.type === 'ForOfStatement' ? loop.right : callTaking(loop)?.callee;
  return source ? chainOf(source) : [];
}

/** Whether a node is in a loop such as `while (accumulator >= STEP)`. */
function isInFixedStep(node: Node, fn: Node): boolean {
  const parent = parentOf(node);
  if (parent === undefined || parent === fn) return false;
  const test = parent.type === 'WhileStatement' ? unwrap(parent.test) : undefined;
  const comparison = test?.type === 'LogicalExpression' ? unwrap(test.left) : test;
  const isOwed =
    comparison?.type === 'BinaryExpression' &&
    comparison.operator.startsWith('>') &&
    IS_TIME_OWED.test(lastName(comparison.left) ?? '');
  return isOwed || isInFixedStep(parent, fn);
}

/** Reads a function's habits from `nodes`, which are all of its own code. */
export function habitsOf(fn: FunctionNode, name: string, nodes: readonly Node[], scopes: Scopes): Habits {
  const habits = {
    callsEach: false,
    isLoop: false,
    draws: false,
    accumulates: false,
    spins: false,
    assigns: false,
    mentionsCamera: false,
  };
  const steps: Node[] = [];
  let queries = false;
  const loopAround = (node: Node): Node | undefined => {
    const parent = parentOf(node);
    return parent === undefined || parent === fn ? undefined : goesOverData(parent) ? parent : loopAround(parent);
  };
  /** Whether a loop gives this value: `system` in `for (const system of systems)`, or `systems[i]`. */
  const isItem = (given: Node): boolean => {
    const node = unwrap(given);
    if (node.type === 'MemberExpression') return node.computed;
    const declared = scopes.referenceAt(node)?.binding?.node;
    return declared !== undefined && declared.start > fn.start && declared.end < fn.end && !!loopAround(declared);
  };
  const called = (call: Node, given: Node) => {
    const callee = unwrap(given);
    const chain = chainOf(callee);
    const method = chain.at(-1) ?? '';
    const holder = callee.type === 'MemberExpression' ? unwrap(callee.object) : undefined;
    const isFromImport = holder && scopes.referenceAt(holder)?.binding?.kind === 'import';
    const isGames = holder
      ? chain[0] === 'this' && chain.length === 2
      : scopes.referenceAt(callee)?.binding !== undefined;
    const isStep = isGames || RUNS_SYSTEM.test(method) || /systems?$/i.test(method) || isFromImport;
    queries ||= /query/i.test(method);
    habits.isLoop ||= method === 'requestAnimationFrame';
    habits.draws ||= DRAWS.test(method) && holder !== undefined;
    if (/^(set|copy)$/.test(method) && IS_PLACE.test(chain.at(-2) ?? '')) habits.draws ||= isInPicture(chain);
    if (/^rotate[XYZ]$/.test(method) && isInPicture(chain)) habits.spins = true;
    else if (ACCUMULATES.test(method) && chain.some((part) => IS_PLACE.test(part))) habits.accumulates = true;
    habits.assigns ||= method === 'setState' || (method === 'set' && holder === undefined);
    if (loopAround(call) === undefined) {
      if (isStep && statementOf(call)) steps.push(call);
      habits.callsEach ||= steps.at(-1) === call && isInFixedStep(call, fn);
    } else if (isItem(callee)) habits.callsEach = true;
    else if (holder && RUNS_SYSTEM.test(method) && isItem(holder))
      habits.callsEach ||= [...chain, ...sourceOf(loopAround(call) as Node)].some((part) => /sys/i.test(part));
  };
  for (const node of nodes) {
    if (node.type === 'CallExpression') called(node, node.callee);
    if (node.type === 'Identifier') {
      habits.mentionsCamera ||= /camera|^controls$/i.test(node.name);
      const { isWrite, binding } = scopes.referenceAt(node) ?? {};
      habits.assigns ||= isWrite === true && !binding?.scope.isInside(scopes.opened(fn) as Scope);
      const timer = node.name === name ? callTaking(node) : undefined;
      habits.isLoop ||= timer !== undefined && SETS_TIMER.test(lastName(timer.callee) ?? '');
    }
    if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') continue;
    const target = unwrap(node.type === 'UpdateExpression' ? node.argument : node.left);
    if (target.type !== 'MemberExpression') continue;
    const chain = chainOf(target);
    if (node.operator !== '=')
      habits[isInPicture(chain) && chain.some((part) => IS_LOOK.test(part)) ? 'spins' : 'accumulates'] = true;
    else if (isInPicture(chain) || chain.some((part) => PART_OF_PICTURE.test(part))) habits.draws = true;
    else habits.assigns = true;
  }
  const iterates = queries || (!habits.callsEach && nodes.some((node) => node !== fn && goesOverData(node)));
  const statements = fn.body?.type === 'BlockStatement' ? fn.body.body : [];
  const isStraight = statements.length <= 3 && statements.every(({ type }) => type !== 'IfStatement');
  return { ...habits, steps: steps.length, iterates, onlyForwards: steps.length === 1 && isStraight && !iterates };
}

/** Whether a path leads into a scene object. `ref.current = 1` does not: it only sets the ref. */
const isInPicture = (chain: readonly string[]) => chain.slice(0, -1).some((part) => IN_PICTURE.test(part));

// The calls in a game's source that go through Tickscope: clocks, timers, weak collections, and what makes a world or
// a component.
import { type CallNode, isFunction, lastName, type Node, type NodeOf, parentOf, unwrap } from './ast.js';
import { type Edits, HAS_MODULE, MODULE } from './edits.js';
import { targetName } from './naming.js';
import type { Scopes } from './scopes.js';

const READS_CLOCK = /^((window|globalThis|self)\.)?(performance\.now|Date\.now|process\.(hrtime(\.bigint)?|uptime))$/;
const SETS_TIMER = /^((window|globalThis|self)\.)?set(Timeout|Interval|Immediate)$/;
const MAKES = /^(createWorld|World|trait|relation|defineComponent|createRelation|soa|aos)$/;

/** A method of the module, or else `fallback`. */
const method = (name: string, fallback: string) => `(${HAS_MODULE}?${MODULE}.${name}:${fallback})`;

/** A parenthesis there would continue the line before, in code without semicolons. */
function beginsStatement(node: Node): boolean {
  const parent = parentOf(node);
  return parent?.start === node.start && (parent.type === 'ExpressionStatement' || beginsStatement(parent));
}

/** The import, or the result of a `require`, that a callee comes from. */
function isImported(given: Node, scopes: Scopes): boolean {
  const node = unwrap(given);
  if (node.type === 'MemberExpression') return isImported(node.object, scopes);
  return scopes.referenceAt(node)?.binding?.scope === scopes.module;
}

/** Whether a callee is Node's `setTimeout` under another name, as in `import { setTimeout as sleep }`. */
function isFromTimers(callee: Node, scopes: Scopes): boolean {
  const declared = scopes.referenceAt(unwrap(callee))?.binding?.node;
  const specifier = declared && parentOf(declared);
  return specifier?.type === 'ImportSpecifier' && SETS_TIMER.test(lastName(specifier.imported) ?? '');
}

export function routeCall(node: CallNode, scopes: Scopes, edits: Edits): void {
  const callee = edits.source.textOf(unwrap(node.callee));
  const [first] = node.arguments;
  const isGlobal = scopes.referenceAt(unwrap(node.callee))?.binding === undefined;
  if (
    node.type === 'CallExpression' &&
    (SETS_TIMER.test(callee) || isFromTimers(node.callee, scopes)) &&
    first &&
    first.type !== 'SpreadElement'
  )
    edits.wrap(first, `${method('timer', 'f=>f')}(`, ')');
  if (
    node.type === 'NewExpression' &&
    callee === 'Date' &&
    isGlobal &&
    !first &&
    edits.source.text[node.end - 1] === ')'
  )
    edits.insert(node.end - 1, `${method('clock', 'f=>f()')}(Date.now)`);
  if (beginsStatement(node)) return;
  if (node.type === 'CallExpression' && READS_CLOCK.test(callee) && (!first || first.type === 'Identifier'))
    edits.wrap(node, `${method('clock', 'f=>f()')}(()=>`, ')');
  else if (node.type === 'NewExpression' && /^Weak(Map|Set)$/.test(callee) && isGlobal && !first)
    edits.wrap(node, `${method('weak', 'w=>w')}(`, ')');
  else if (MAKES.test(lastName(node.callee) ?? '') && isImported(node.callee, scopes)) {
    const name = JSON.stringify(targetName(node) ?? '');
    edits.wrap(node, `${method('made', 'v=>v')}(`, `,${name},${edits.source.lineOf(node)})`);
  }
}

/** Passes on the name of a local such as `const Position = { x: [], y: [] }`, which may turn out to be a component. */
export function nameLocals(node: NodeOf<'VariableDeclaration'>, edits: Edits): void {
  if (parentOf(node)?.type !== 'BlockStatement') return;
  for (const { id, init } of node.declarations) {
    if (id.type !== 'Identifier' || !/^[A-Z].*[a-z]/.test(id.name) || !init || isFunction(unwrap(init))) continue;
    edits.wrap(node, '', `;${HAS_MODULE}&&${MODULE}.made(${id.name},"${id.name}",${edits.source.lineOf(id)});`);
  }
}

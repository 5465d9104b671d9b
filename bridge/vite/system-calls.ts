import type { CallExpression, Expression, MemberExpression, Node, Program } from 'estree';

/** A call of `.system(…)` in a module. `start` and `end` enclose what it is called on. */
export interface SystemCall {
  readonly start: number;
  readonly end: number;
  /** The name of the top-level function or class that holds it, or '' if it runs as part of the module's body. */
  readonly within: string;
}

/** The method's name for a call such as `a.b()`, and otherwise undefined. */
export function methodOf({ callee }: CallExpression): string | undefined {
  const isMethod = callee.type === 'MemberExpression' && !callee.computed;
  return isMethod && callee.property.type === 'Identifier' ? callee.property.name : undefined;
}

/** Wrapping part of an optional chain would stop it from short-circuiting. */
function canWrap(node: Node): boolean {
  if (node.type === 'MemberExpression') return !node.optional && canWrap(node.object);
  if (node.type === 'CallExpression') return !node.optional && (node.callee.type === 'Super' || canWrap(node.callee));
  return true;
}

const childrenOf = (node: Node): Node[] =>
  Object.entries(node)
    .flatMap(([key, value]) => (key === 'parent' ? [] : value))
    .filter((value) => typeof value?.type === 'string');

/** Finds the calls that may register a system. Whether they are made on a world shows only when they run. */
export function findSystemCalls(program: Program): SystemCall[] {
  const calls: SystemCall[] = [];
  const visit = (node: Node, name: string | undefined, isDeferred: boolean) => {
    if (node.type === 'CallExpression' && methodOf(node) === 'system') {
      const target = (node.callee as MemberExpression).object;
      const { start, end } = target as Expression & SystemCall;
      if (target.type !== 'Super' && canWrap(target))
        calls.push({ start, end, within: isDeferred ? (name ?? '(unnamed)') : '' });
    }
    const own = !isDeferred && 'id' in node && node.id?.type === 'Identifier' ? node.id.name : undefined;
    for (const child of childrenOf(node)) visit(child, name ?? own, isDeferred || /Function|^Class/.test(node.type));
  };
  visit(program, undefined, false);
  return calls;
}

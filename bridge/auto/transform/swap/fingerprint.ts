import { visitorKeys } from 'oxc-parser';
import { childrenOf, isFunction, type Node, unwrap } from '../ast.js';
import type { Scopes } from '../scopes.js';

/** What a node has that makes no difference to the running code: its place, its spelling, and TypeScript's modifiers. */
const NO_DIFFERENCE = /^(start|end|range|holder|below|raw|accessibility|readonly|definite|override|abstract|declare)$/;

/** Like `unwrap`, but it keeps the end of an optional chain, since `(a?.b).c` is not `a?.b.c`. */
const withoutCasts = (node: Node): Node =>
  node.type === 'ChainExpression' || unwrap(node) === node
    ? node
    : withoutCasts((node as { expression: Node }).expression);

const asText = (_: string, value: unknown) => (typeof value === 'bigint' ? `${value}n` : value);

/**
 * A text that is the same for two pieces of code if they differ only in layout, comments and types. A function for
 * which `isApart` holds counts only by its name.
 */
export function fingerprint(root: Node, scopes: Scopes, isApart: (node: Node) => boolean = () => false): string {
  const parts: string[] = [];
  const visit = (given: Node): void => {
    const node = withoutCasts(given);
    if (isFunction(node) && isApart(node)) return void parts.push(`function ${node.id?.name}`);
    const keys = visitorKeys[node.type] ?? [];
    const children = childrenOf(node);
    parts.push('(');
    for (const [key, value] of Object.entries(node)) {
      const isIgnored = NO_DIFFERENCE.test(key) || (key === 'optional' && !/^(Member|Call)Expression$/.test(node.type));
      if (!isIgnored && !keys.includes(key)) parts.push(`${key}=${JSON.stringify(value, asText)}`);
    }
    // The same name means something else once a variable of that name has come or gone.
    const reference = scopes.referenceAt(node);
    if (reference) parts.push(!reference.binding ? 'global' : reference.binding.scope.parent ? 'local' : 'module');
    for (const key of keys) {
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
      for (const child of Array.isArray(value) ? value : value ? [value] : []) {
        if (child !== null && !children.includes(child)) continue;
        parts.push(key);
        if (child) visit(child);
      }
    }
    parts.push(')');
  };
  visit(root);
  return parts.join(' ');
}

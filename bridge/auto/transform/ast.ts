import { type Node, type Program, parseSync, visitorKeys } from 'oxc-parser';

export type { Node };
export type NodeOf<Type extends string> = Node extends infer Each
  ? Each extends { type: infer Own }
    ? Type extends Own
      ? Each
      : never
    : never
  : never;
export type FunctionNode = NodeOf<'FunctionDeclaration' | 'ArrowFunctionExpression'>;
export type ClassNode = NodeOf<'ClassDeclaration'>;
export type CallNode = NodeOf<'CallExpression' | 'NewExpression'>;

/** Parentheses and TypeScript's casts, which leave a value as it is. */
const WRAPPER = /^(Parenthesized|Chain|TSAs|TSSatisfies|TSNonNull|TSInstantiation)Expression$|^TSTypeAssertion$/;

/** The TypeScript nodes that have code in them. Every other one is a type. */
const TS_WITH_CODE = /^TS(ParameterProperty|Enum|Module(Declaration|Block)|ExportAssignment)/;

/** What is kept on each node, since the tree is walked many times. */
type Linked = Node & { holder?: Node; below?: Node[] };

const isType = (node: Node) =>
  (node.type.startsWith('TS') && !WRAPPER.test(node.type) && !TS_WITH_CODE.test(node.type)) ||
  ('declare' in node && node.declare === true) ||
  ('importKind' in node && node.importKind === 'type') ||
  ('exportKind' in node && node.exportKind === 'type');

/** A node's children in the order of the source, without those that are only types. */
export function childrenOf(node: Node): Node[] {
  const known = (node as Linked).below;
  if (known) return known;
  const children: Node[] = [];
  (node as Linked).below = children;
  for (const key of visitorKeys[node.type] ?? []) {
    const value = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
    for (const child of Array.isArray(value) ? value : [value]) if (child && !isType(child)) children.push(child);
  }
  return children;
}

/** Visits a node and all below it, parents first. `visit` returns false to leave out what is below a node. */
export function walk(root: Node, visit: (node: Node) => unknown): void {
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (visit(node) === false) continue;
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) waiting.push(children[i]);
  }
}

/** What is inside any parentheses and casts. */
export function unwrap(node: Node): Node {
  return WRAPPER.test(node.type) ? unwrap((node as NodeOf<'ParenthesizedExpression'>).expression) : node;
}

/** The node that holds this one, apart from parentheses and casts. */
export function parentOf(node: Node): Node | undefined {
  const parent = (node as Linked).holder;
  return parent && WRAPPER.test(parent.type) ? parentOf(parent) : parent;
}

export const isFunction = (node: Node): node is FunctionNode =>
  node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression';

export const isClass = (node: Node): node is ClassNode =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

export const isLoop = (node: Node): boolean => /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type);

/** The name of a property, method or field, unless that is computed. */
export function keyOf({ key, computed }: { key: Node; computed: boolean }): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** `move` for `move` and for `this.systems.move`. */
export function lastName(given: Node): string | undefined {
  const node = unwrap(given);
  if (node.type === 'MemberExpression') return keyOf({ key: node.property, computed: node.computed });
  return node.type === 'Identifier' ? node.name : undefined;
}

/** The call that has a node as one of its arguments. */
export function callTaking(node: Node): CallNode | undefined {
  const parent = parentOf(node);
  const isCall = parent?.type === 'CallExpression' || parent?.type === 'NewExpression';
  return isCall && unwrap(parent.callee) !== node ? parent : undefined;
}

/** What a declaration or an assignment gives values to: names, and in an assignment properties too. */
export function targetsOf(pattern: Node | null): Node[] {
  const node = pattern && unwrap(pattern);
  switch (node?.type) {
    case undefined:
      return [];
    case 'ObjectPattern':
      return node.properties.flatMap((each) => targetsOf(each.type === 'Property' ? each.value : each));
    case 'ArrayPattern':
      return node.elements.flatMap(targetsOf);
    case 'AssignmentPattern':
      return targetsOf(node.left);
    case 'RestElement':
      return targetsOf(node.argument);
    case 'TSParameterProperty':
      return targetsOf(node.parameter);
    default:
      return [node as Node];
  }
}

export interface SourceOptions {
  /** Relative to the project, with forward slashes. Its ending says which language the text is in. */
  readonly file: string;
  readonly isCommonJs?: boolean;
  /** For a script that is written in a page: how many of the page's lines come before it. */
  readonly linesBefore?: number | undefined;
}

export const languageOf = (file: string) => (/\.[cm]?ts$/.test(file) ? 'ts' : /\.tsx$/.test(file) ? 'tsx' : 'jsx');

/** A parsed file. */
export class Source {
  readonly text: string;
  readonly program: Program;
  readonly comments: readonly { start: number; end: number }[];
  private readonly lineStarts = [0];
  private readonly linesBefore: number;

  /** Throws if the text does not parse. */
  constructor(text: string, { file, isCommonJs, linesBefore = 0 }: SourceOptions) {
    this.linesBefore = linesBefore;
    const lang = languageOf(file);
    const { program, comments, errors } = parseSync(`file.${lang}`, text, {
      lang,
      sourceType: isCommonJs ? 'commonjs' : 'module',
    });
    for (const { index } of text.matchAll(/\n/g)) this.lineStarts.push(index + 1);
    const [error] = errors;
    if (error) throw new SyntaxError(`${error.message} (line ${this.lineOf(error.labels[0] ?? program)})`);
    this.text = text;
    this.program = program;
    this.comments = comments;
    walk(program, (node) => {
      for (const child of childrenOf(node)) (child as Linked).holder = node;
    });
  }

  /** The line on which something starts, from 1. */
  lineOf({ start }: { start: number }): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= start) low = middle;
      else high = middle;
    }
    return this.linesBefore + low + 1;
  }

  textOf({ start, end }: { start: number; end: number }): string {
    return this.text.slice(start, end);
  }
}

import { Analysis } from '../analysis.js';
import { childrenOf, isFunction, keyOf, type Node, targetsOf, walk } from '../ast.js';
import type { GameFunction } from '../functions.js';
import type { Binding } from '../scopes.js';
import { fingerprint } from './fingerprint.js';
import { bindingAt } from './outer-uses.js';

/** Some code, without the game's functions inside it. */
export interface Part {
  readonly node: Node;
  /** Its fingerprint. */
  readonly code: string;
  /** The variables of the module that it names. */
  readonly named: ReadonlySet<string>;
  readonly hasJsx: boolean;
  readonly functions: readonly FunctionPart[];
}

export interface FunctionPart extends Part {
  readonly node: GameFunction['node'];
  readonly index: number;
  readonly name: string;
  /** The function around it. Undefined at the top level, and where a React component stands between them. */
  readonly parent: FunctionPart | undefined;
}

/** One thing at a file's top level: an imported name, the declaration of one function, class or variable, or a statement. */
export interface Item extends Part {
  readonly kind: 'import' | 'const' | 'let' | 'var' | 'function' | 'class' | 'enum' | 'statement';
  readonly declares: readonly string[];
}

export const allFunctionsIn = ({ functions }: Part): FunctionPart[] =>
  functions.flatMap((fn) => [fn, ...allFunctionsIn(fn)]);

const KINDS: Record<string, Item['kind']> = {
  FunctionDeclaration: 'function',
  ClassDeclaration: 'class',
  TSEnumDeclaration: 'enum',
};

const nameIn = (node: Node) => keyOf({ key: node, computed: false });

/** One text of a file, taken apart for comparing it with another. */
export class Outline {
  readonly analysis: Analysis;
  readonly items: Item[] = [];
  /** By their numbers. */
  readonly functions: FunctionPart[] = [];
  /** By the name under which it is exported, the name of a variable. */
  readonly exports = new Map<string, string>();
  private readonly indexes: ReadonlyMap<Node, number>;

  /** Throws if the text does not parse. */
  constructor(text: string, file: string) {
    this.analysis = new Analysis(text, { file });
    this.indexes = new Map(this.analysis.functions.map(({ node }, i) => [node, i]));
    for (const statement of childrenOf(this.analysis.source.program)) this.addStatement(statement);
  }

  lineOf({ node }: Part): number {
    return this.analysis.source.lineOf(node);
  }

  binding(name: string): Binding | undefined {
    return this.analysis.scopes.module.bindings.get(name);
  }

  /** Where the code beside the game finds a variable: the number of its scope, and its own number there. */
  placeOf({ scope, name }: Binding): readonly [scope: number, variable: number] | undefined {
    const exposed = this.analysis.variables.exposed.get(scope);
    const variable = exposed?.variables.findIndex(({ text }) => text === name) ?? -1;
    return exposed && variable >= 0 ? [exposed.index, variable] : undefined;
  }

  /** The numbers of the scopes around a function that hand over variables, from the outermost, without the module's. */
  scopesAround({ node }: FunctionPart): number[] {
    const { scopes, variables } = this.analysis;
    const indexes: number[] = [];
    for (let scope = scopes.around(node); scope.parent; scope = scope.parent) {
      const exposed = variables.exposed.get(scope);
      if (exposed) indexes.unshift(exposed.index);
    }
    return indexes;
  }

  private addStatement(node: Node): void {
    if (node.type === 'EmptyStatement' || node.type === 'TSDeclareFunction') return;
    if (node.type === 'ImportDeclaration' && node.specifiers.length > 0) return void this.addImports(node);
    const isExport =
      node.type === 'ExportDefaultDeclaration' || (node.type === 'ExportNamedDeclaration' && !node.source);
    if (!isExport) return void this.addDeclaration(node);
    for (const child of childrenOf(node)) {
      if (child.type === 'ExportSpecifier') this.exports.set(`${nameIn(child.exported)}`, `${nameIn(child.local)}`);
      else
        for (const name of this.addDeclaration(child))
          this.exports.set(node.type === 'ExportDefaultDeclaration' ? 'default' : name, name);
    }
  }

  private addImports(node: Node & { type: 'ImportDeclaration' }): void {
    const attributes = node.attributes.map((each) => fingerprint(each, this.analysis.scopes));
    for (const each of childrenOf(node)) {
      if (!('local' in each) || each.local.type !== 'Identifier') continue;
      const imported = each.type === 'ImportSpecifier' ? nameIn(each.imported) : each.type;
      const code = JSON.stringify([node.source.value, imported, attributes]);
      this.items.push({ ...this.partOf(each), code, kind: 'import', declares: [each.local.name] });
    }
  }

  /** Returns the names that it declares. */
  private addDeclaration(node: Node): string[] {
    const isVariables = node.type === 'VariableDeclaration' && /^(const|let|var)$/.test(node.kind);
    const kind = isVariables ? (node.kind as Item['kind']) : KINDS[node.type];
    return (isVariables ? node.declarations : [node]).flatMap((each) => {
      const names = kind && 'id' in each ? targetsOf(each.id as Node).flatMap((id) => nameIn(id) ?? []) : [];
      const isPlain = names.length > 0 && !names.some((name) => this.binding(name)?.isRedeclared);
      this.items.push({ ...this.partOf(each), kind: isPlain ? kind : 'statement', declares: isPlain ? names : [] });
      return names;
    });
  }

  /** `self` is given for the inside of a function. */
  private partOf(root: Node, self?: FunctionPart): Part {
    const { scopes } = this.analysis;
    const isApart = (node: Node) => this.indexes.has(node) && node !== self?.node;
    const named = new Set<string>();
    const functions: FunctionPart[] = [];
    let hasJsx = false;
    walk(root, (node) => {
      const binding = bindingAt(node, scopes);
      if (binding?.scope === scopes.module) named.add(binding.name);
      hasJsx ||= node.type.startsWith('JSX');
      if (isFunction(node) && isApart(node)) functions.push(this.addFunction(node, self));
      return !isApart(node);
    });
    return { node: root, code: fingerprint(root, scopes, isApart), named, hasJsx, functions };
  }

  private addFunction(node: FunctionPart['node'], around: FunctionPart | undefined): FunctionPart {
    const index = this.indexes.get(node) as number;
    const { name, parent } = this.analysis.functions[index];
    const fn = { node, index, name, parent: parent?.node === around?.node ? around : undefined } as FunctionPart;
    this.functions[index] = Object.assign(fn, this.partOf(node, fn));
    return fn;
  }
}

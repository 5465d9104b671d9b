// A patch is a transformed file with all but its new code blanked out, so that each line stays where it is. What that
// code takes from around it, it gets through the accessors of the running module and closures.
import MagicString, { type SourceMap } from 'magic-string';
import { propertyFor } from '../../swap/plan.js';
import { type Node, type NodeOf, parentOf, unwrap } from '../ast.js';
import { MODULE } from '../edits.js';
import type { Binding } from '../scopes.js';
import { accessorOf, nameOf } from '../transform.js';
import { contains, type MemberUse, type NameUse, outerUses } from './outer-uses.js';
import type { FunctionPart, Item, Outline } from './outline.js';
import type { TransformedFile } from './transformed-file.js';

const TOOLS = '__tickscope_patch';
const CLOSURE = '__tickscope_closure';
const SCOPE = '__tickscope_scope';

/** The variable that has a scope's variables as properties. */
const viewOf = (scope: number) => `__tickscope_in${scope}`;

/** What goes into one patch module. */
export interface PatchContents {
  readonly declarations: readonly Item[];
  readonly functions: readonly FunctionPart[];
  /** The numbers of the module's variables that it hands over. */
  readonly variables: readonly number[];
}

/** A stretch of the transformed file that is kept, with the code that goes around it. */
interface Kept {
  readonly node: Node;
  readonly before: string;
  readonly after: string;
}

const JSX_MAKER = /^(React|Preact|h|m|jsx|createElement|Fragment)$/;

const onOneLine = (code: string) => code.replace(/\/\/.*\n|\s*\n\s*/g, ' ');

export class Patch {
  private readonly outline: Outline;
  private readonly transformed: TransformedFile;
  private readonly text: MagicString;
  private readonly kept: Kept[] = [];
  /** The variables of the module that it has as its own. */
  private readonly own = new Set<string>();
  private readonly imports: string[] = [];

  constructor(outline: Outline, transformed: TransformedFile, { declarations, functions, variables }: PatchContents) {
    this.outline = outline;
    this.transformed = transformed;
    this.text = new MagicString(transformed.source.text);
    const exposed = outline.analysis.variables.exposed.get(outline.analysis.scopes.module)?.variables ?? [];
    for (const name of declarations.flatMap(({ declares }) => declares)) this.own.add(name);
    for (const i of variables) if (outline.binding(exposed[i].text)?.kind === 'import') this.takeIn(exposed[i].text);
    for (const item of declarations) this.keepDeclaration(item.declares[0]);
    for (const fn of functions) this.keepFunction(fn);
    this.blankTheRest(variables.map((i) => `${i}:${accessorOf(exposed[i])}`));
  }

  get hasImports(): boolean {
    return this.imports.length > 0;
  }

  get code(): string {
    return this.text.toString();
  }

  map(): SourceMap {
    return this.text.generateMap({ hires: 'boundary' });
  }

  private keepDeclaration(name: string): void {
    let { node } = this.transformed.scopes.module.bindings.get(name) as Binding;
    while (!/^VariableDeclarator$|Declaration$/.test(node.type)) node = parentOf(node) as Node;
    const parent = parentOf(node);
    this.kept.push({ node, before: parent?.type === 'VariableDeclaration' ? `${parent.kind} ` : '', after: ';' });
    this.redirect(node);
  }

  private keepFunction(fn: FunctionPart): void {
    const { node, guard } = this.transformed.functions[fn.index];
    const parent = parentOf(node);
    const isMethod = parent?.type === 'MethodDefinition' || (parent?.type === 'Property' && parent.method);
    const scopes = this.outline.scopesAround(fn).map((index) => {
      const scope = nameOf({ index });
      return `const ${scope}=${SCOPE}.find(${index}),${viewOf(index)}=${TOOLS}.viewOf(${scope});`;
    });
    // Going through a property gives it its name in stack traces.
    const key = JSON.stringify(fn.name);
    const keyword = isMethod ? `${node.async ? 'async ' : ''}function` : '';
    const before = `${TOOLS}.replace(${fn.index},${SCOPE}=>{${scopes.join('')}return function(${CLOSURE}){return{${key}:`;
    this.kept.push({ node, before: before + keyword, after: `}[${key}]}});` });
    this.blank(guard.start, guard.end, '', '');
    this.redirect(node, fn, guard);
  }

  /** Rewrites all that a piece of code takes from around it. */
  private redirect(root: Node, fn?: FunctionPart, leftOut?: Node): void {
    const { scopes } = this.outline.analysis;
    const { names, members } = outerUses(root, this.transformed.scopes);
    const isKept = ({ node }: { node: Node }) => !leftOut || !contains(leftOut, node);
    for (const use of names.filter(isKept)) {
      const { name, node } = use.binding;
      const isOwnName = root.type === 'FunctionExpression' && node === root.id;
      // The names that the transform has added are declared by the patch.
      const binding = (fn ? scopes.around(fn.node) : scopes.module).find(name);
      const text = isOwnName ? CLOSURE : binding && this.textFor(binding);
      if (text !== undefined && text !== name) this.rename(use, text);
    }
    for (const use of members.filter(isKept)) this.redirectMember(use);
  }

  private textFor(binding: Binding): string {
    const { name, scope } = binding;
    if (scope.parent === undefined && this.own.has(name)) return name;
    const place = this.outline.placeOf(binding);
    if (place) return `${viewOf(place[0])}.${propertyFor(name, place[1])}`;
    this.takeIn(name);
    return name;
  }

  /** Gives the patch its own copy of an import or of a `const enum`. */
  private takeIn(name: string): void {
    const { scopes, source } = this.transformed;
    const { node, kind } = scopes.module.bindings.get(name) as Binding;
    if (this.own.has(name)) return;
    this.own.add(name);
    if (kind !== 'import') return void this.keepDeclaration(name);
    const specifier = parentOf(node) as Node;
    const declaration = parentOf(specifier) as NodeOf<'ImportDeclaration'>;
    const clause = onOneLine(source.textOf(specifier));
    const attributes = onOneLine(source.textOf({ start: declaration.source.end, end: declaration.end }));
    const from = `${source.textOf(declaration.source)}${attributes}`;
    this.imports.push(`import ${specifier.type === 'ImportSpecifier' ? `{${clause}}` : clause} from ${from};`);
  }

  private rename({ node, binding }: NameUse, text: string): void {
    const parent = parentOf(node);
    const property = parent?.type === 'AssignmentPattern' && parent.left === node ? parentOf(parent) : parent;
    const callee =
      parent?.type === 'CallExpression' ? parent.callee : parent?.type === 'TaggedTemplateExpression' && parent.tag;
    const isShorthand = property?.type === 'Property' && property.shorthand;
    const isCalled = callee && unwrap(callee) === node;
    const code = isShorthand ? `${binding.name}:${text}` : isCalled ? `${TOOLS}.plain(${text})` : text;
    this.text.update(node.start, node.start + binding.name.length, code);
  }

  private redirectMember({ node, name, className }: MemberUse): void {
    const { object, property, optional } = node;
    const key = `[${TOOLS}.memberKey(${this.textFor(this.outline.binding(className) as Binding)},${JSON.stringify(name)})]`;
    const dot = this.transformed.source.text.lastIndexOf('.', property.start);
    if (object.type === 'Super') this.text.update(object.start, object.end, 'this');
    if (!optional) this.text.remove(dot, dot + 1);
    this.text.update(property.start, property.end, key);
  }

  /** JSX may be compiled to calls of an import that no code names, such as `React` or `h`. */
  private importForJsx(): void {
    const { items, functions } = this.outline;
    const isFromPackage = ({ node }: Item) =>
      !/^[./]/.test((parentOf(node) as NodeOf<'ImportDeclaration'>).source.value);
    const makers = items.filter(
      (item) => item.kind === 'import' && isFromPackage(item) && JSX_MAKER.test(item.declares[0]),
    );
    if ([...items, ...functions].some(({ hasJsx }) => hasJsx))
      for (const { declares } of makers) this.takeIn(declares[0]);
  }

  private blankTheRest(accessors: readonly string[]): void {
    const { program, text } = this.transformed.source;
    this.importForJsx();
    // Comments at the top stay, since some of them give instructions to a compiler.
    let from = program.body[0].start;
    let code = `${this.imports.join('')}export function patch(${MODULE},${TOOLS}){const ${viewOf(0)}=${TOOLS}.declare({${accessors}});`;
    for (const { node, before, after } of this.kept.sort((a, b) => a.node.start - b.node.start)) {
      this.blank(from, node.start, code, before);
      [from, code] = [node.end, after];
    }
    this.blank(from, text.length, `${code}}`, '');
  }

  /** Leaves only the line breaks of some text, with `first` before them and `last` after. */
  private blank(start: number, end: number, first: string, last: string): void {
    const code = first + this.transformed.source.text.slice(start, end).replace(/[^\n]/g, '') + last;
    if (start === end) this.text.appendLeft(start, code);
    else if (code === '') this.text.remove(start, end);
    else this.text.update(start, end, code);
  }
}

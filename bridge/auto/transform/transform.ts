import type { SourceMap } from 'magic-string';
import { type ClassFacts, type ModuleFacts, RUNTIME_GLOBAL } from '../facts.js';
import type { LibraryName } from '../libraries/host.js';
import { Analysis } from './analysis.js';
import { isClass, isFunction, type Node, type SourceOptions, walk } from './ast.js';
import { nameLocals, routeCall } from './calls.js';
import { exposeClass } from './classes.js';
import { Edits, HAS_MODULE, MODULE } from './edits.js';
import { DEFAULT_FUNCTION, guard } from './guards.js';
import { routeImport } from './imports.js';
import type { Scope } from './scopes.js';
import type { Exposed, ExposedScope } from './variables.js';

export interface TransformOptions extends SourceOptions {
  /** For a script that is written in a page: which of them it is. */
  readonly part?: string | undefined;
  /** For a file that can be swapped: what the dev server calls this text of it. */
  readonly version?: string | undefined;
  /** The module that sets up the code beside the game, unless that has run already. */
  readonly runtime?: string | undefined;
  /** The module that gives a library's exports, watched. */
  addressOf(library: LibraryName): string;
}

export interface Transformed {
  readonly code: string;
  /** The ECS libraries that the file imports. */
  readonly libraries: readonly LibraryName[];
  map(): SourceMap;
}

/** A fact that is missing reads as false too. */
const withoutFalse = (_: string, value: unknown) => (value === false ? undefined : value);

/** The variable that holds a scope's `GameScope`. */
export const nameOf = (scope: { readonly index: number } | undefined) => scope && `__tickscope_scope${scope.index}`;

export const accessorOf = ({ text, isWritable }: Exposed): string =>
  isWritable ? `[()=>${text},__tickscope_value=>{${text}=__tickscope_value}]` : `[()=>${text}]`;

const accessorsOf = ({ variables }: ExposedScope) => `()=>[${variables.map(accessorOf)}]`;

/** The statement that hands over a scope's variables, or '' if it has none to hand over. */
function exposure({ variables }: Analysis, scope: Scope | undefined): string {
  const exposed = scope && variables.exposed.get(scope);
  if (!scope || !exposed) return '';
  const args = [exposed.index, accessorsOf(exposed), nameOf(variables.nearest(scope.parent)) ?? 'void 0'];
  const method = variables.waitingLoops.has(scope.node) ? 'loopScope' : 'scope';
  return `const ${nameOf(exposed)}=${HAS_MODULE}&&${MODULE}.${method}(${args});`;
}

function header(
  { file, facts, variables, scopes, source }: Analysis,
  classes: ClassFacts[],
  { runtime, part, version }: TransformOptions,
): string {
  const described: ModuleFacts = {
    file,
    part,
    version,
    functions: facts,
    classes,
    scopes: Array.from(variables.exposed.values(), ({ owner, variables: each }) => ({
      owner,
      variables: each.map(({ name, line, kind }) => ({ name, line, kind })),
    })),
  };
  const accessors = accessorsOf(variables.exposed.get(scopes.module) as ExposedScope);
  const hasDefault = source.program.body.some(
    (each) =>
      each.type === 'ExportDefaultDeclaration' &&
      each.declaration.type === 'FunctionDeclaration' &&
      !each.declaration.id,
  );
  return [
    runtime ? `import ${JSON.stringify(runtime)};` : '',
    // As text the facts are quicker to parse, and no other plugin takes a name in them for code.
    `var ${MODULE}=globalThis.${RUNTIME_GLOBAL}?.module(${JSON.stringify(JSON.stringify(described, withoutFalse))},${accessors});`,
    hasDefault
      ? `typeof ${DEFAULT_FUNCTION}=="function"&&globalThis.Object.defineProperty(${DEFAULT_FUNCTION},"name",{value:"default"});`
      : '',
  ].join('');
}

/**
 * Makes one of the game's files report its functions, variables and classes. Every line stays where it was, and types
 * and JSX are left for the game's own compiler. Throws if the text does not parse.
 */
export function transform(text: string, options: TransformOptions): Transformed {
  const { addressOf } = options;
  const analysis = new Analysis(text, options);
  const { source, scopes, functions, variables } = analysis;
  const edits = new Edits(source);
  const indexes = new Map<Node, number>(functions.map(({ node }, i) => [node, i]));
  const classes: ClassFacts[] = [];
  const libraries = new Set<LibraryName | undefined>();
  walk(source.program, (node) => {
    if (edits.isCut(node)) return false;
    const scope = scopes.opened(node);
    libraries.add(routeImport(node, addressOf, edits));
    if (node.type === 'ImportDeclaration') return false;
    if (isFunction(node)) {
      const index = indexes.get(node);
      const closure = nameOf(variables.nearest(scope?.parent));
      const first = index === undefined ? '' : guard(functions[index], index, closure, scopes, edits);
      const code = first + exposure(analysis, scope);
      if (code !== '') edits.beginBody(node, code);
    } else if (node.type === 'BlockStatement') edits.begin(node.body, node.start + 1, exposure(analysis, scope));
    else if (isClass(node)) classes.push(exposeClass(node, classes.length, (fn) => indexes.get(fn), edits));
    else if (node.type === 'CallExpression' || node.type === 'NewExpression') routeCall(node, scopes, edits);
    else if (node.type === 'VariableDeclaration') nameLocals(node, edits);
    return true;
  });
  // Comments at the top stay there, since some of them give instructions to a compiler.
  const { body } = source.program;
  if (body.length > 0) edits.begin(body, startOf(body[0]), header(analysis, classes, options));
  return {
    code: edits.text.toString(),
    libraries: [...libraries].filter((library) => library !== undefined),
    map: () => edits.text.generateMap({ hires: 'boundary' }),
  };
}

/** Where a statement begins, with the decorators that may stand before its `export`. */
function startOf(statement: Node): number {
  const declared = 'declaration' in statement ? statement.declaration : statement;
  return Math.min(statement.start, (declared && isClass(declared) && declared.decorators[0]?.start) || statement.start);
}

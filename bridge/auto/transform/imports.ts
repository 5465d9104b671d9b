import { LIBRARIES, type LibraryName } from '../libraries/host.js';
import { lastName, type Node } from './ast.js';
import { type Edits, MODULE } from './edits.js';
import { ALL_EXPORTS } from './library-module.js';

const libraryIn = (node: Node | null | undefined) =>
  node?.type === 'Literal' ? LIBRARIES.find((name) => name === node.value) : undefined;

/**
 * Sends an import of an ECS library to the address that `addressOf` gives, where the library's exports are watched.
 * Returns the library, if the node imports one.
 */
export function routeImport(
  node: Node,
  addressOf: (library: LibraryName) => string,
  edits: Edits,
): LibraryName | undefined {
  const isRequire = node.type === 'CallExpression' && lastName(node.callee) === 'require';
  const specifier = isRequire ? node.arguments[0] : 'source' in node ? node.source : undefined;
  const library = libraryIn(specifier);
  if (library === undefined || !specifier) return undefined;
  if (isRequire) edits.wrap(node, `${MODULE}.required(${JSON.stringify(library)},`, ')');
  else edits.replace(specifier, JSON.stringify(addressOf(library)));
  const [only, other] = node.type === 'ImportDeclaration' ? node.specifiers : [];
  if (only?.type === 'ImportNamespaceSpecifier' && !other && addressOf(library) !== library)
    edits.replace(only, `{${ALL_EXPORTS} as ${only.local.name}}`);
  return library;
}

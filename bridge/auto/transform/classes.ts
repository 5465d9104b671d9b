import type { ClassFacts } from '../facts.js';
import {
  type ClassNode,
  childrenOf,
  isClass,
  isFunction,
  keyOf,
  lastName,
  type Node,
  parentOf,
  targetsOf,
  unwrap,
  walk,
} from './ast.js';
import { type Edits, HAS_MODULE, MODULE } from './edits.js';
import { givenName } from './naming.js';

/** The properties that a class's own code assigns on `this`, or declares in its constructor's parameters. */
function assignedFields(node: ClassNode): string[] {
  const names: (string | undefined)[] = [];
  walk(node.body, (each) => {
    if (each.type === 'TSParameterProperty') names.push(lastName(targetsOf(each)[0]));
    for (const target of each.type === 'AssignmentExpression' ? targetsOf(each.left) : [])
      if (target.type === 'MemberExpression' && unwrap(target.object).type === 'ThisExpression')
        names.push(lastName(target));
    const hasOwnThis = isFunction(each) && each.type !== 'ArrowFunctionExpression';
    const isMethod = parentOf(each)?.type === 'MethodDefinition';
    return !isClass(each) && !('static' in each && each.static) && !(hasOwnThis && !isMethod);
  });
  return names.filter((name) => name !== undefined);
}

/** Accessors for the private members that are no fields of an instance. Only swapped code needs them. */
function otherPrivates(members: readonly Node[]): string[] {
  const isWritable = new Map<string, boolean>();
  for (const each of members) {
    const isMethod = each.type === 'MethodDefinition';
    const name = isMethod || (each.type === 'PropertyDefinition' && each.static) ? keyOf(each) : undefined;
    if (name !== undefined && 'key' in each && each.key.type === 'PrivateIdentifier')
      isWritable.set(name, isWritable.get(name) || !isMethod || each.kind === 'set');
  }
  return Array.from(
    isWritable,
    ([name, has]) => `"${name}":{get:o=>o.${name}${has ? `,set:(o,v)=>{o.${name}=v}` : ''}}`,
  );
}

/**
 * Gives a class a static block that hands over the class, and accessors for its private fields. `indexOf` gives the
 * number of one of the module's functions.
 */
export function exposeClass(
  node: ClassNode,
  index: number,
  indexOf: (fn: Node) => number | undefined,
  edits: Edits,
): ClassFacts {
  const members = childrenOf(node.body);
  const declared = (isStatic: boolean) =>
    members.flatMap((each) => (each.type === 'PropertyDefinition' && each.static === isStatic && keyOf(each)) || []);
  const isPrivate = (name: string) => name.startsWith('#');
  const privates = declared(false)
    .filter(isPrivate)
    .map((name) => `"${name}":{get:o=>o.${name},set:(o,v)=>{o.${name}=v}}`);
  const given = `${index},this,{${privates}},{${otherPrivates(members)}}`;
  edits.insert(node.body.start + 1, `static{${HAS_MODULE}&&${MODULE}.defines(${given})}`);
  return {
    name: givenName(node) ?? 'class',
    line: edits.source.lineOf(node),
    fields: [...new Set([...declared(false), ...assignedFields(node)])].filter((name) => !isPrivate(name)),
    statics: declared(true).filter((name) => !isPrivate(name)),
    methods: members.flatMap((each) => {
      if (each.type !== 'MethodDefinition' || each.kind !== 'method') return [];
      const [name, fn] = [keyOf(each), indexOf(each.value)];
      return name === undefined || fn === undefined || isPrivate(name) ? [] : [[fn, name, each.static] as const];
    }),
  };
}

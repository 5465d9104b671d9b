import { API, ModifierFlags, ModuleKind, ScriptTarget, SymbolFlags, TypeFlags } from 'typescript/sync';
import { memberStep, textStep } from './shapes.js';

const OPTIONS = { strict: true, module: ModuleKind.NodeNext, target: ScriptTarget.ES2023, types: [] };

/** A generic type can grow for ever, as in `wrap(): Box<T[]>`. A path follows one declaration this many times. */
const MAX_REPEATS = 3;

/** Whether a symbol belongs to JavaScript itself or to another package. */
const isForeign = ({ declarations }) =>
  declarations.length > 0 && declarations.every(({ path }) => /\/node_modules\/|^bundled:/.test(path));

/** What `Partial` or `Omit` makes is a type literal that is declared elsewhere, but its members are ours. */
function isForeignType(type) {
  const symbol = type.getSymbol();
  return symbol !== undefined && isForeign(symbol) && !(symbol.flags & SymbolFlags.TypeLiteral);
}

const isHidden = (node) =>
  (node.modifierFlags & ModifierFlags.Private) !== 0 ||
  (node.jsDoc ?? []).some(({ tags = [] }) => tags.some(({ tagName }) => tagName.text === 'internal'));

/** The step to a member, or undefined if programs cannot use it. Of the symbols, they have only JavaScript's own. */
function stepTo(member) {
  if (member.flags & SymbolFlags.Prototype || isForeign(member)) return undefined;
  const nodes = member.declarations.map((handle) => handle.resolve());
  if (member.name.includes('#private') || (nodes.length > 0 && nodes.every(isHidden))) return undefined;
  if (!member.name.startsWith('__@')) return memberStep(member.name);
  const wellKnown = /^\[Symbol\.(\w+)\]$/.exec(nodes[0].name.getText());
  return wellKnown ? memberStep(`@${wellKnown[1]}`) : undefined;
}

/** Asks the compiler what some declaration files export, and turns types into shapes. Close it after use. */
export class Declarations {
  #api;
  #checker;
  #shapes = new Map();
  #steps = new Map();

  constructor(files) {
    this.#api = new API();
    this.#checker = this.#api.createProgram(files, OPTIONS).getProject().checker;
  }

  close() {
    this.#api.close();
  }

  /** By exported name: the type of the value and the type of that name, each if there is one. */
  exportsOf(file) {
    const checker = this.#checker;
    const module = checker.getSymbolOfSourceFile(file);
    if (!module) throw new Error(`${file} is missing, or is no module. Run "npm run build".`);
    return new Map(
      checker.getExportsOfModule(module).map((exported) => {
        const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const value = symbol.flags & SymbolFlags.Value ? checker.getTypeOfSymbol(symbol) : undefined;
        const type = symbol.flags & SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
        return [exported.name, { value, type }];
      }),
    );
  }

  /** The type that a path of member names leads to. */
  typeAt(type, ...names) {
    return names.reduce(
      (holder, name) => this.#checker.getTypeOfPropertyOfType(holder.getNonNullableType(), name),
      type,
    );
  }

  /** All that can be reached from any of `types`. So the members of a union are pooled, and so are overloads. */
  shapeOf(types, outer = []) {
    const repeats = (type) => outer.filter((symbol) => symbol === type.getSymbol()).length;
    const parts = [...new Set(types.flatMap((type) => this.#partsOf(type)))];
    const key = String(parts.map(({ id }) => id).sort());
    if (this.#shapes.has(key)) return this.#shapes.get(key);
    const shape = new Map();
    if (parts.some((type) => repeats(type) >= MAX_REPEATS)) return shape;
    this.#shapes.set(key, shape);
    const pooled = new Map();
    for (const [step, next] of parts.flatMap((type) => this.#stepsFrom(type)))
      pooled.set(step, [...(pooled.get(step) ?? []), ...(next ? [next] : [])]);
    const own = new Set(parts.map((type) => type.getSymbol()).filter((symbol) => symbol && !isForeign(symbol)));
    for (const [step, next] of pooled) shape.set(step, this.shapeOf(next, [...outer, ...own]));
    return shape;
  }

  /** The object types and strings that a type is made of. One that depends on a type parameter gives all it can be. */
  #partsOf(type, depth = 0) {
    if (type.isErrorType()) throw new Error('A declaration refers to a type that cannot be found.');
    if (type.isObjectType() || type.isStringLiteralType()) return [type];
    let inner = [];
    if (type.isUnionType() || type.isIntersectionType()) inner = type.getTypes();
    else if (type.flags & TypeFlags.Instantiable && depth < 20) {
      inner = [this.#checker.getBaseConstraintOfType(type)].filter((bound) => bound && bound !== type);
      if (type.isConditionalType() && depth < MAX_REPEATS) inner.push(type.getTrueType(), type.getFalseType());
    }
    return inner.flatMap((each) => this.#partsOf(each, depth + 1));
  }

  #stepsFrom(type) {
    if (!this.#steps.has(type)) this.#steps.set(type, this.#findSteps(type));
    return this.#steps.get(type);
  }

  #findSteps(type) {
    const checker = this.#checker;
    if (type.isStringLiteralType()) return [[textStep(type.value)]];
    if (checker.isArrayType(type) || checker.isTupleType(type))
      return checker.getTypeArguments(type).map((element) => ['[]', element]);
    if (isForeignType(type)) {
      if (!type.isTypeReference()) return [];
      const given = checker.getTypeArguments(type).slice(0, type.getTarget().getTypeParameters().length);
      const leadsOn = (part) => !isForeignType(part) || part.isTypeReference();
      return given.flatMap((argument, i) => (this.#partsOf(argument).some(leadsOn) ? [[`<${i}>`, argument]] : []));
    }
    const members = type.getProperties().flatMap((member) => {
      const step = stepTo(member);
      return step === undefined ? [] : [[step, checker.getTypeOfSymbol(member)]];
    });
    const hasOpenKeys = type.isMappedType() && type.getConstraintType().flags & TypeFlags.Instantiable;
    const isPublic = ({ declaration }) => !declaration || !isHidden(declaration.resolve());
    const argumentsOf = (signature) =>
      signature.parameters.map((_, i) => [`(${i})`, checker.getParameterType(signature, i)]);
    return [
      ...members,
      ...type.getIndexInfos().map(({ valueType }) => ['[]', valueType]),
      ...(hasOpenKeys ? [['[]', type.getTemplateType()]] : []),
      ...type
        .getCallSignatures()
        .filter(isPublic)
        .flatMap((signature) => [...argumentsOf(signature), ['()', signature.getReturnType()]]),
      ...type
        .getConstructSignatures()
        .filter(isPublic)
        .flatMap((signature) => [...argumentsOf(signature), ['.new', signature.getReturnType()]]),
    ];
  }
}

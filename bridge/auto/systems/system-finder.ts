import { isObject, peek } from '../../protocol/value-shape.js';
import type { Call } from '../code/game-function.js';
import { FoundSystem } from './found-system.js';
import type { Role } from './roles.js';

/** A function that runs as more closures than this in one turn is one system, which runs for each of many things. */
const MOST_INSTANCES = 8;

/** The name of a method that says nothing of what its system does. */
const SAYS_NOTHING = /^(update|onUpdate|run|execute|tick|step|process|fn|system|callback|handler)$/;

/** What the finder needs to know of the libraries. */
export interface KnownValues {
  owns(value: unknown): boolean;
  unwrap(run: unknown): unknown;
}

const classOf = (value: unknown) => (isObject(value) ? Object.getPrototypeOf(value) : undefined);

/** The values of the variables that a function names, with their names. */
export function namedValues({ fn, scope }: Call): [string, unknown][] {
  return fn.facts.uses.flatMap(([index, variable]): [string, unknown][] => {
    const holder = (scope ?? fn.module.top).find(index);
    return holder ? [[holder.facts.variables[variable].name, holder.read(variable)]] : [];
  });
}

/** An object's own data properties, unless it has a great many. */
export function propertiesOf(holder: unknown): [string, unknown][] {
  try {
    const keys = isObject(holder) && !Array.isArray(holder) && !ArrayBuffer.isView(holder) ? Object.keys(holder) : [];
    return keys.length > 200 ? [] : keys.map((key) => [key, peek(holder as object, key)]);
  } catch {
    // A proxy can throw on any access.
    return [];
  }
}

/** Whether a function has nothing but its file to be named after. */
const isAtTop = ({ fn }: Call) => fn.facts.name === fn.module.top.facts.owner;

function nameOf(call: Call, caller: Call | undefined, known: KnownValues): string {
  const { fn, self, run } = call;
  const { name, isAnonymous, owner, isInComponent } = fn.facts;
  if (isAnonymous && caller && !isInComponent) {
    const named = namedValues(caller);
    const holders = [caller.self, ...named.map(([, value]) => value)].filter((value) => !known.owns(value));
    const field = [...named, ...holders.flatMap(propertiesOf)].find(([, value]) => known.unwrap(value) === run);
    if (field) return field[0];
  }
  if (isAnonymous && isAtTop(call)) return `${name}:${fn.site.line}`;
  if (!SAYS_NOTHING.test(name)) return name;
  const label = isObject(self) ? peek(self, 'name') : undefined;
  const Class = classOf(self) === Object.prototype ? undefined : classOf(self)?.constructor?.name;
  return (
    (typeof label === 'string' && label) ||
    Class ||
    owner ||
    (call.scope?.facts.owner ?? `${fn.module.top.facts.owner}:${fn.site.line}`)
  );
}

/**
 * The system that a call is a run of. A factory's closures are different systems, and so are a class's objects. One that
 * the game has made anew, as React does on each render, is the system that it replaces.
 */
export function systemFor(
  role: Role,
  call: Call,
  caller: Call | undefined,
  turn: number,
  known: KnownValues,
): FoundSystem {
  const { systems } = role;
  const isMethod = call.fn.facts.owner !== undefined && isObject(call.self);
  const instance = call.fn.facts.isInComponent ? undefined : isMethod ? call.self : call.run;
  let system = systems.find((each) => each.instance === instance);
  if (system === undefined) {
    const alike = systems.filter((each) => classOf(each.instance) === classOf(instance));
    const name = alike.length < MOST_INSTANCES ? nameOf(call, caller, known) : undefined;
    system = name === undefined ? alike.at(-1) : alike.find((each) => each.lastTurn !== turn && each.name === name);
    if (system === undefined) {
      system = new FoundSystem(name as string, call);
      systems.push(system);
    }
  }
  if (system.lastTurn !== turn) [system.calls, system.runs] = [0, 0];
  system.fn = call.fn;
  system.instance = instance;
  system.lastTurn = turn;
  system.calls++;
  return system;
}

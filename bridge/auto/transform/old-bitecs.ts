// bitecs 0.3 keeps its free ids in module variables, which a rewind has to reach. A bundler may rename those and move
// their declarations, so they are recognised by the statements that use them, and all added code is inside functions.

import { EXPOSED_KEY, type QueryPart } from '../../adapters/bitecs/old/exposed.js';

/** The description of a symbol that only bitecs 0.3 has. */
const MARK = '"$dirtyQueries"';

/** Only the versions with manual recycling have this message. */
const MANUAL_RECYCLING = 'bitECS - cannot flush removed entities';

const NAME = String.raw`(?<![\w$])[\w$]+`;

/**
 * Makes a pattern from a piece of code. In it, `<world>` is a name that has to be the same each time, `<>` is any name,
 * `…` is the rest of an expression, and a space is any white space.
 */
function pattern(code: string): RegExp {
  const known = new Set<string>();
  const nameAt = (_: string, name: string) => {
    if (name === '') return NAME;
    if (known.has(name)) return String.raw`\k<${name}>`;
    known.add(name);
    return `(?<${name}>${NAME})`;
  };
  const escaped = code.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const spaced = escaped.replaceAll(' ', String.raw`\s*`).replace(/\bconst\b/g, '(?:const|let|var)');
  return new RegExp(spaced.replace(/<(\w*)>/g, nameAt).replaceAll('…', '[^;{}]{0,300}?'), 'g');
}

const TAKE_ID = pattern('const <eid> = …<removed>.shift() : <cursor>++;');
const OWN_ID = pattern('<world>[<>].add(<eid>); <eidToWorld>.set(<eid>, <world>);');
const FREE_ID = pattern('<world>[<>].forEach((<q>) => { <>(<world>, <q>, <eid>); });');
const FLUSH = pattern('<removed>.push(...<recycled>); <recycled>.length = 0;');
const RESET_WORLD = pattern('<world>[<masks>] = [new Uint32Array(<size>)];');

const FIND_QUERY = 'const <q> = <world>[<>].get(<query>);';
const READS: Record<QueryPart, RegExp> = {
  members: pattern(`${FIND_QUERY} <>(<world>); if (<q>.changedComponents`),
  entered: pattern(`${FIND_QUERY} …<q>.entered.dense`),
  exited: pattern(`${FIND_QUERY} …<q>.exited.dense`),
};

/** A piece of the library's code: where it starts and ends, and the names in it. */
interface Found {
  readonly at: number;
  readonly end: number;
  readonly names: Record<string, string>;
}

interface Insertion {
  readonly at: number;
  readonly text: string;
}

const findAll = (code: string, wanted: RegExp): Found[] =>
  Array.from(code.matchAll(wanted), ({ 0: text, index, groups }) => ({
    at: index,
    end: index + text.length,
    names: { ...groups },
  }));

/** The code to add to one copy of the library. `find` gives that copy's match of a pattern. */
function insertionsFor(find: (wanted: RegExp) => Found | undefined): Insertion[] | undefined {
  const [take, own, free, flush, reset] = [TAKE_ID, OWN_ID, FREE_ID, FLUSH, RESET_WORLD].map(find);
  if (!take || !own || !free || !reset || take.names.eid !== own.names.eid) return undefined;
  const { removed, cursor } = take.names;
  const { eidToWorld } = own.names;
  const recycled = flush?.names.recycled ?? '[]';
  const isShadowed = ({ names }: Found) =>
    Object.values(names).some((name) => [removed, cursor, recycled, eidToWorld].includes(name));
  if ((flush && flush.names.removed !== removed) || isShadowed(free) || isShadowed(reset)) return undefined;

  // The game cannot reach this map, so a property on it is as private as a module variable.
  const exposed = `${eidToWorld}.${EXPOSED_KEY}`;
  const variables =
    `{ removed: ${removed}, recycled: ${recycled}, eidToWorld: ${eidToWorld}, ` +
    `get cursor() { return ${cursor}; }, set cursor(tickscopeId) { ${cursor} = tickscopeId; } }`;
  const masks = `${reset.names.world}[${reset.names.masks}]`;
  const insertions = [
    { at: reset.end, text: ` ${masks}.${EXPOSED_KEY} = ${exposed} ??= ${variables};` },
    { at: take.at, text: `${exposed}?.idWatcher?.beforeUse(${own.names.world}); ` },
    { at: free.at, text: `${exposed}?.idWatcher?.beforeUse(${free.names.world}); ` },
  ];
  for (const [part, wanted] of Object.entries(READS)) {
    const read = find(wanted);
    if (!read || isShadowed(read)) return undefined;
    const call = `${exposed}?.answerers?.get(${read.names.world})?.(${read.names.query}, "${part}")`;
    insertions.push({ at: read.at, text: `{ const tickscopeIds = ${call}; if (tickscopeIds) return tickscopeIds; } ` });
  }
  return insertions;
}

/**
 * Adds to bitecs 0.3 the code that lets its worlds be rewound (see `Exposed`), and moves no line. `code` may be one of
 * the library's own files, or a bundle that contains it and is not minified. Returns undefined for any other code, for
 * code that has the additions already, and where the library's code is not as expected.
 */
export function exposeOldBitecs(code: string): string | undefined {
  if (!code.includes(MARK) || code.includes(EXPOSED_KEY)) return undefined;
  // A bundle may hold several copies. Each has one mark, and one match of each pattern, but `FLUSH` may be absent.
  const copies = code.split(MARK).length - 1;
  const flushes = code.split(MANUAL_RECYCLING).length - 1;
  if (findAll(code, FLUSH).length !== flushes || (flushes !== 0 && flushes !== copies)) return undefined;
  const insertions: Insertion[] = [];
  for (let copy = 0; copy < copies; copy++) {
    const ofCopy = insertionsFor((wanted) => {
      const all = findAll(code, wanted);
      return all.length === copies ? all[copy] : undefined;
    });
    if (ofCopy === undefined) return undefined;
    insertions.push(...ofCopy);
  }
  let result = code;
  for (const { at, text } of insertions.sort((a, b) => b.at - a.at))
    result = result.slice(0, at) + text + result.slice(at);
  return result;
}

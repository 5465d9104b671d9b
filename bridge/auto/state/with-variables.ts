import type { WorldAdapter, WorldEditor, WorldReader } from '../../adapters/interface/adapter.js';
import { unrecordedIn } from '../../history/left-out.js';
import { Captured } from '../../history/snapshots/captured.js';
import { leftAlone } from '../../values/engine-objects.js';
import type { GameVariables, VariableWorld } from './game-variables.js';
import { TakeBack } from './take-back.js';
import { IGNORED } from './variable-capturer.js';
import { VariableRecorder } from './variable-recorder.js';
import { VariableRecords } from './variable-records.js';
import { WatchList } from './watch-list.js';
import type { WatchedVariable } from './watched-variable.js';

/** Undoes the turns that a paused game runs in order to draw. */
export interface TakingBack {
  /** Notes how the world and the variables are. Call it between systems, and not again before `endTakingBack`. */
  beginTakingBack(): void;
  /** Puts back whatever has changed since `beginTakingBack`. It throws what the game's listeners throw, once it is done. */
  endTakingBack(): void;
  /** Calls `run` between the two. */
  takingBack(run: () => void): void;
}

/** An object with the members of `original`, whose methods still run on that, except for `overrides`. */
function overriding<T extends object>(original: T, overrides: Partial<T>): T {
  const copy: Record<string, unknown> = {};
  for (let each = original; each !== Object.prototype; each = Object.getPrototypeOf(each)) {
    for (const key of Object.getOwnPropertyNames(each)) {
      const member: unknown = Reflect.get(original, key);
      copy[key] = typeof member === 'function' ? member.bind(original) : member;
    }
  }
  return Object.assign(copy, overrides) as T;
}

function readerWith(reader: WorldReader, list: WatchList, records: VariableRecords): WorldReader {
  // An ignored setting is never found changed. It is listed all the same, so that its name is known to be right.
  const isListed = (watched: WatchedVariable) =>
    list.isListed(watched) || (watched.primary === watched && records.ignored.hasAll(list.resourceOf(watched).name));
  return overriding(reader, {
    resources: () => {
      const own = reader.resources();
      list.review();
      return [...own, ...list.state.filter(isListed).map((watched) => list.resourceOf(watched).read())];
    },
  });
}

function editorWith(editor: WorldEditor, { handles }: WorldAdapter, list: WatchList): WorldEditor {
  const { variables } = list;
  return overriding(editor, {
    setResource: (name, keys, value) => {
      const variable = variables.variableNamed(name);
      if (variable === undefined) return editor.setResource(name, keys, value);
      variables.reach(variable);
      list.resourceOf(list.of(variable)).write(keys, value, handles);
    },
    replaceResource: (name, whole) => {
      const variable = variables.variableNamed(name);
      if (variable === undefined) return editor.replaceResource(name, whole);
      variables.reach(variable);
      if (whole) variable.set?.((whole as { value: unknown }).value);
    },
  });
}

function reportOn({ saved, primary, plan }: WatchedVariable): ReturnType<VariableWorld['report']> {
  if (saved === undefined) return undefined;
  if (primary.saved && primary.variable !== saved.variable)
    return {
      state: reportOn(primary)?.state ?? 'recorded',
      why: `it holds the same object as ${primary.saved.info.name}`,
    };
  const { cell } = saved.whole;
  const missing = unrecordedIn(cell);
  if (cell === IGNORED) return { state: 'left out', why: 'history.ignore names it' };
  if (missing && cell instanceof Captured && cell.kind === 'instance')
    return { state: 'left out', why: `it cannot be recorded (${missing})` };
  const state = plan.isLarge ? 'once a frame' : 'recorded';
  return missing ? { state, why: `a part of it is left out (${missing})` } : { state };
}

/** The variables hold their worlds weakly. This keeps each one for as long as its adapter's parts are in use. */
const worlds = new WeakMap<WatchList, VariableWorld>();

/**
 * Makes a game's variables resources of a world: they are listed, edited, recorded and rewound with it.
 * `isLibraryValue` picks out the objects of the game's libraries, such as worlds and queries. It is called often.
 */
export function withVariables<Handle>(
  adapter: WorldAdapter<Handle>,
  variables: GameVariables,
  isLibraryValue: (value: object) => boolean,
): WorldAdapter<Handle> & TakingBack {
  const plain = adapter as WorldAdapter;
  const list = new WatchList(plain, variables, isLibraryValue);
  const records = new VariableRecords(list);
  const recorder =
    typeof adapter.recorder === 'string' ? adapter.recorder : new VariableRecorder(adapter.recorder, list, records);
  const hasHistory = () => typeof recorder !== 'string' && recorder.isRecording;
  const takeBack = new TakeBack(adapter.recorder, list, records, hasHistory);
  const world: VariableWorld = {
    owns: (object) => list.contents.owns(object),
    isEntity: (object) => list.contents.isEntity(object),
    hasName: (name) => list.contents.hasName(name),
    added: (variable) => {
      if (!hasHistory() && !takeBack.isOpen) return;
      records.added(variable);
      takeBack.added(variable);
    },
    report: (variable) => (hasHistory() ? reportOn(list.of(variable)) : undefined),
  };
  worlds.set(list, world);
  variables.attach(world);
  leftAlone.engineObjects = true;
  return {
    ...adapter,
    reader: readerWith(adapter.reader, list, records),
    editor: typeof adapter.editor === 'string' ? adapter.editor : editorWith(adapter.editor, plain, list),
    recorder,
    beginTakingBack: () => takeBack.begin(),
    endTakingBack: () => takeBack.end(),
    takingBack: (run) => {
      takeBack.begin();
      try {
        run();
      } finally {
        takeBack.end();
      }
    },
  };
}

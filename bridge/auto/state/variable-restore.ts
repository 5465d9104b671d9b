import { isPlainObject } from '../../from-runtime.js';
import { Captured, isSame, labelOf, TooLarge } from '../../history/snapshots/captured.js';
import type { OverwriteLog } from '../../history/snapshots/overwrite-log.js';
import { type RestorePass, reinstate } from '../../history/snapshots/reinstate.js';
import type { Snapshot } from '../../history/snapshots/snapshot.js';
import { isObject } from '../../protocol/value-shape.js';
import { isSceneObject } from '../../values/kinds.js';
import { withExactRotations } from '../../values/value-object.js';
import { read } from './game-variables.js';
import { CapturedNode, isDestroyed, isHeldByPhaser, isMountedByReact, moveNode, parentOf } from './scene-parents.js';
import { IGNORED } from './variable-capturer.js';
import type { VariableRecords } from './variable-records.js';
import type { WatchList } from './watch-list.js';
import type { SavedVariable } from './watched-variable.js';

export interface RestoreOptions {
  /** While the world is in the past: where to note what is written over. */
  readonly overwritten: OverwriteLog | undefined;
  /** Whether a node that no variable held at the wanted moment was in the scene all the same. */
  wasInScene(node: object): boolean;
}

/** All the records in a cell, and the scene objects among them. */
class RecordsIn {
  readonly records = new Set<Captured>();
  readonly nodes = new Map<object, Captured>();
  /** The refs, such as React's, that hold one of the nodes. */
  readonly refOf = new Map<object, object>();

  constructor(cells: ArrayLike<unknown>) {
    this.search(cells, undefined);
  }

  private search(cells: ArrayLike<unknown>, holder: Captured | undefined): void {
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (!(cell instanceof Captured) || this.records.has(cell)) continue;
      this.records.add(cell);
      // A destroyed sprite can no longer be read, so it is recorded as an instance.
      if (cell.kind === 'described' ? isSceneObject(cell.source) : isLostNode(cell)) {
        this.nodes.set(cell.source as object, cell);
        if (holder && isRef(holder)) this.refOf.set(cell.source as object, holder.source as object);
      }
      if (cell.kind === 'weak') this.search(cell.expanded().children, cell);
      else if (cell.height > 1) this.search(cell.children, cell);
    }
  }
}

const isLostNode = ({ kind, source }: Captured) => kind === 'instance' && isSceneObject(source) && isDestroyed(source);

const isRef = ({ source, keys }: Captured) => isPlainObject(source) && keys.length === 1 && keys[0] === 'current';

const counted = (count: number) => (count === 1 ? '1 scene object' : `${count} scene objects`);

/** One variable that has to change. */
interface Change {
  readonly wanted: SavedVariable;
  readonly to: RecordsIn;
  readonly from: RecordsIn;
}

/** Puts variables back to their records, once. The records of their present values must be up to date. */
export class VariableRestore {
  /** What could not be put back, each as a short phrase. */
  readonly leftOut: string[] = [];
  /** The records that the variables now match. */
  readonly restored: SavedVariable[] = [];
  /** Whether it has written into any object. */
  wroteObjects = false;
  private readonly list: WatchList;
  private readonly records: VariableRecords;
  private readonly options: RestoreOptions;
  /** Objects that stay as they are, even where another variable leads to them. */
  private readonly kept = new Set<unknown>();

  constructor(list: WatchList, records: VariableRecords, options: RestoreOptions) {
    this.list = list;
    this.records = records;
    this.options = options;
  }

  run(all: readonly SavedVariable[]): void {
    const changes: Change[] = [];
    for (const wanted of all) {
      const present = this.list.of(wanted.variable).saved?.whole;
      if (this.staysAsItIs(wanted)) continue;
      if (present && isSame(present.cell, wanted.whole.cell)) this.restored.push(wanted);
      else changes.push({ wanted, to: new RecordsIn([wanted.whole.cell]), from: new RecordsIn([present?.cell]) });
    }
    const possible = changes.filter((change) => this.isPossible(change));
    if (possible.length === 0) return;
    // The records of the present match their objects already.
    const done = new Set(possible.flatMap(({ from }) => [...from.records]));
    // Where two variables share an object, the one that was compared later knows better.
    possible.sort((a, b) => a.wanted.order - b.wanted.order);
    withExactRotations(() => {
      for (const change of possible) this.write(change, done);
    });
    this.placeNodes(possible, all);
  }

  private staysAsItIs({ variable, whole }: SavedVariable): boolean {
    const { variables } = this.list;
    const value = read(variable);
    const isKept = whole.cell === IGNORED || variables.followsWorld(variable) || variables.keepsPresent(variable);
    if (isKept) this.kept.add(value);
    return isKept || (!this.list.of(variable).saved && !variables.isState(value));
  }

  /** A variable is left as it is if its scene objects could not follow. */
  private isPossible({ wanted, to, from }: Change): boolean {
    const returning = [...to.nodes.keys()].filter((node) => !from.nodes.has(node));
    const leaving = [...from.nodes.keys()].filter((node) => !to.nodes.has(node));
    const isLost = (node: object) => to.nodes.get(node)?.kind === 'described' && isDestroyed(node);
    const stuck = [
      ...returning.filter((node) => isMountedByReact(node) || isLost(node)),
      ...leaving.filter(isMountedByReact),
    ];
    const refOf = (node: object) => to.refOf.get(node) ?? from.refOf.get(node);
    for (const node of stuck) if (refOf(node)) this.kept.add(refOf(node));
    const blocking = stuck.filter((node) => !refOf(node));
    if (blocking.length === 0) return true;
    const why = blocking.some(isMountedByReact)
      ? 'React adds and removes its scene objects'
      : `${counted(blocking.length)} of that moment no longer exist${blocking.length === 1 ? 's' : ''}`;
    this.leftOut.push(`${wanted.info.name}: left as it is, since ${why}`);
    this.kept.add(read(wanted.variable));
    return false;
  }

  private write({ wanted }: Change, done: Set<Captured>): void {
    const { variable, info, whole } = wanted;
    const { variables, contents, followed } = this.list;
    const { overwritten } = this.options;
    const { worlds } = variables;
    const keeps = (object: object) => {
      if (this.records.tooLarge.has(object)) {
        this.leftOut.push(`${info.name}: ${labelOf(new TooLarge(object))}`);
        return true;
      }
      if (contents.isEntity(object)) return contents.isLivingEntity(object);
      return this.kept.has(object) || followed.has(object) || !variables.isState(object, worlds);
    };
    const pass: RestorePass = { done, keeps, overwritten };
    const [before, value] = [read(variable), reinstate(whole.cell, pass)];
    this.wroteObjects ||= isObject(value);
    if (variable.set && !isSame(before, value)) {
      variable.set(value);
      overwritten?.other(() => variable.set?.(before));
    }
    variables.reach(variable);
    this.restored.push(wanted);
  }

  private placeNodes(changes: readonly Change[], all: readonly SavedVariable[]): void {
    const { overwritten, wasInScene } = this.options;
    const move = (node: object, parent: object | undefined) => {
      if (parentOf(node) === parent || isMountedByReact(node) || isDestroyed(node) || (parent && isDestroyed(parent)))
        return;
      const undo = moveNode(node, parent);
      overwritten?.other(undo);
    };
    let held: RecordsIn | undefined;
    for (const { wanted, to, from } of changes) {
      const later = [...from.nodes.keys()].filter((node) => {
        if (to.nodes.has(node)) return false;
        held ??= new RecordsIn(all.map(({ whole }) => whole.cell));
        return !held.nodes.has(node) && !wasInScene(node);
      });
      for (const node of later) move(node, undefined);
      const drawn = later.filter(isHeldByPhaser).length;
      if (drawn > 0) this.leftOut.push(`${wanted.info.name}: ${counted(drawn)} of a later moment, still drawn`);
    }
    for (const { to } of changes)
      for (const [node, record] of to.nodes) if (record instanceof CapturedNode) move(node, record.parent);
  }
}

/** Returns the function that says whether a world's snapshot has a scene object. It searches when first called. */
export function nodesHeldIn({ tables, resources }: Snapshot): (node: object) => boolean {
  let held: RecordsIn | undefined;
  return (node) => {
    held ??= new RecordsIn(
      [...tables.flatMap(({ columns }) => columns.flat()), ...resources.flatMap(({ cells }) => cells)].flatMap(
        (chunk) => (ArrayBuffer.isView(chunk) ? [] : chunk),
      ),
    );
    return held.nodes.has(node);
  };
}

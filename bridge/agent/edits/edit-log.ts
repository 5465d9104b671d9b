import type { EntityKey, WorldAdapter, WorldEditor } from '../../adapters/interface/adapter.js';
import { TickscopeError } from '../../from-runtime.js';
import { Patch } from '../../history/patch.js';
import { Capturer } from '../../history/snapshots/capturer.js';
import { bytesBeyond } from '../../history/snapshots/chunks.js';
import type { Change, UndoStack } from '../../history/undo-stack.js';
import type { WorldOverTime } from '../../history/world-over-time.js';
import { toErrorInfo } from '../../protocol/messages.js';
import type { ComponentInfo } from '../../protocol/views.js';

/** Takes back an edit inside an object, which snapshots do not see if that is a class instance. */
export interface Revert {
  run(editor: WorldEditor): void;
  /** The old and new values that undo and redo keep alive. They count towards history's budget. */
  readonly keeps: readonly unknown[];
}

interface EditOptions {
  readonly revert?: Revert | undefined;
  /** Makes it one step of undo with the edit before, if that has the same label, as the writes of one drag do. */
  readonly merge?: boolean | undefined;
}

/** The bytes that a JavaScript engine needs to remember which entity had a value. */
const BYTES_PER_VALUE = 40;

function valueBytes(values: readonly unknown[]): number {
  const capturer = new Capturer();
  return BYTES_PER_VALUE * values.length + bytesBeyond([values.map((value) => capturer.capture(value, undefined))]);
}

/** Makes checked edits, records them in history, and takes them back. */
export class EditLog {
  private readonly adapter: WorldAdapter;
  private readonly time: WorldOverTime;
  /** The new key of each entity that an undo or redo could not bring back under its own. */
  private readonly renamed = new Map<EntityKey, EntityKey>();

  constructor(adapter: WorldAdapter, time: WorldOverTime) {
    this.adapter = adapter;
    this.time = time;
    time.history?.drops.add(() => {
      // Keys of the dropped future will be handed out again, so no edit that names one can be trusted.
      if (this.renamed.size > 0) time.history?.undo.dropAfter(-1);
      this.renamed.clear();
    });
  }

  get labels(): UndoStack['labels'] {
    const { time } = this;
    return time.history && time.isLive({}) ? time.history.undo.labels : { undo: null, redo: null };
  }

  /** Runs an edit, and makes it a step of undo. */
  make<T>(label: string, edit: (editor: WorldEditor) => T, { revert, merge }: EditOptions = {}): T {
    const { history } = this.time;
    if (history === undefined) return this.run(edit);
    let result: T | undefined;
    const span = history.edit(label, () => {
      result = this.run(edit);
    });
    const change = span && (revert ? this.reverting(edit, revert) : this.patching(new Patch(...span)));
    if (change) {
      history.undo.push(label, history.log.moments.last, change, merge);
      history.fitUndo();
    }
    return result as T;
  }

  /** Makes up a component, in a library where any name can be one. */
  define(name: string): ComponentInfo | undefined {
    return this.editor?.define?.(name);
  }

  /** A relation with the fields that a pair with this target would have, which may not be known until there is one. */
  prepare(relation: ComponentInfo, target: EntityKey): ComponentInfo {
    return this.editor?.prepare?.(relation.name, target) ?? relation;
  }

  /** The key that an entity has now, which differs if an undo had to bring it back under another. */
  keyOf(entity: EntityKey): EntityKey {
    return this.renamed.get(entity) ?? entity;
  }

  step(forward: boolean): void {
    const history = this.time.requireHistory();
    if (history.cursor !== undefined)
      throw new TickscopeError('cannot-undo', 'Undo and redo work in the present. Go back to it first.');
    try {
      history.undo.step(forward, (label, run) => {
        history.edit(label, run);
        return history.log.moments.last;
      });
    } finally {
      history.fitUndo();
    }
  }

  private reverting(edit: (editor: WorldEditor) => unknown, { run: revert, keeps }: Revert): Change {
    return { bytes: valueBytes(keeps), apply: (forward) => this.run(forward ? edit : revert) };
  }

  private patching(patch: Patch): Change | undefined {
    if (patch.isEmpty) return undefined;
    return { bytes: patch.bytes, apply: (forward) => this.run((editor) => this.applyPatch(patch, forward, editor)) };
  }

  /** Each step of undo names an entity by the key that it had then, so all of its earlier keys must map to the newest. */
  private applyPatch(patch: Patch, forward: boolean, editor: WorldEditor): void {
    const { renamed } = this;
    const before = new Map(renamed);
    patch.apply(forward, this.adapter.reader, editor, renamed);
    const latest = new Map<EntityKey, EntityKey>();
    for (const [first, key] of renamed) if (before.get(first) !== key) latest.set(before.get(first) ?? first, key);
    for (const [first, key] of renamed) renamed.set(first, latest.get(key) ?? key);
    for (const [former, key] of latest) renamed.set(former, key);
  }

  private get editor(): WorldEditor | undefined {
    const { editor } = this.adapter;
    return typeof editor === 'string' ? undefined : editor;
  }

  /** Runs the adapter's code, telling its refusals from exceptions in the game's own. */
  private run<T>(edit: (editor: WorldEditor) => T): T {
    const { editor } = this.adapter;
    if (typeof editor === 'string') throw new TickscopeError('unsupported', editor);
    try {
      return edit(editor);
    } catch (error) {
      const { code, message } = toErrorInfo(error, 'game-error');
      if (code !== 'game-error') throw error;
      throw new TickscopeError(
        code,
        `The game's own code threw in answer to the edit, which may have been made: ${message}`,
      );
    } finally {
      this.editor?.finish?.();
      this.adapter.poll?.();
    }
  }
}

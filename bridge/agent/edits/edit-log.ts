import type { EntityKey, WorldAdapter, WorldEditor } from '../../adapters/interface/adapter.js';
import { TickscopeError, throwAll } from '../../from-runtime.js';
import { Patch } from '../../history/patch.js';
import { sameItems } from '../../history/snapshots/captured.js';
import { Capturer } from '../../history/snapshots/capturer.js';
import { bytesBeyond } from '../../history/snapshots/chunks.js';
import type { Change, UndoStack } from '../../history/undo-stack.js';
import type { WorldOverTime } from '../../history/world-over-time.js';
import { toErrorInfo } from '../../protocol/messages.js';
import type { ComponentInfo } from '../../protocol/views.js';

/** Takes back an edit inside an object, which snapshots do not see if that is a class instance. */
export interface Revert {
  run(editor: WorldEditor): void;
  /** What is now in the places that the edit writes. It tells whether an edit that threw was made. */
  values(): unknown[];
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

/** Throws what the game's callbacks threw, as one error for the viewer. `edit` says what they answered, and how that ended. */
function reportThrown(thrown: readonly unknown[], edit: string): void {
  try {
    throwAll(thrown);
  } catch (error) {
    const { message } = toErrorInfo(error);
    throw new TickscopeError('game-error', `The game's own code threw in answer to the ${edit}: ${message}`);
  }
}

/** Throws for an edit that failed and is not known to have changed anything: the adapter's refusal, or the game's exception. */
function reportFailure(thrown: readonly unknown[]): void {
  if (thrown.length > 0 && toErrorInfo(thrown[0], 'game-error').code !== 'game-error') throw thrown[0];
  reportThrown(thrown, 'edit, which may have been made');
}

/** Makes checked edits, records them in history, and takes them back. */
export class EditLog {
  private readonly adapter: WorldAdapter;
  private readonly time: WorldOverTime;
  private readonly isHeldMidFrame: () => boolean;
  /** The new key of each entity that an undo or redo could not bring back under its own. */
  private readonly renamed = new Map<EntityKey, EntityKey>();

  constructor(adapter: WorldAdapter, time: WorldOverTime, isHeldMidFrame: () => boolean) {
    this.isHeldMidFrame = isHeldMidFrame;
    this.adapter = adapter;
    this.time = time;
    time.history?.drops.add(() => {
      // Keys of the dropped future will be handed out again, so no edit that names one can be trusted.
      if (this.renamed.size > 0) time.history?.undo.dropAfter(-1);
      this.renamed.clear();
    });
  }

  get labels(): ReturnType<UndoStack['labelsAt']> {
    const { history } = this.time;
    const canUndo = history && (this.time.isLive({}) || (this.isHeldMidFrame() && !history.onlyLooking));
    return canUndo ? history.undo.labelsAt(history.cursor ?? Infinity) : { undo: null, redo: null };
  }

  /** Runs an edit, and makes it a step of undo. What the game's callbacks threw in answer is thrown only after that. */
  make<T>(label: string, edit: (editor: WorldEditor) => T, { revert, merge }: EditOptions = {}): T {
    const { history } = this.time;
    const before = revert?.values() ?? [];
    let result: T | undefined;
    let thrown: unknown[] = [];
    let isMade = false;
    const run = () => {
      thrown = this.attempt((editor) => {
        result = edit(editor);
      });
      isMade = thrown.length === 0 || !sameItems(before, revert?.values() ?? []);
      return isMade ? 'made' : 'failed';
    };
    if (history === undefined) run();
    else {
      const span = history.edit(label, run);
      const change = span && (revert && isMade ? this.reverting(edit, revert) : this.patching(new Patch(...span)));
      if (change) {
        isMade = true;
        history.undo.push(label, history.log.moments.last, change, merge);
        history.fitUndo();
      }
    }
    if (isMade) reportThrown(thrown, 'edit, which was made all the same');
    else reportFailure(thrown);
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
    if (history.cursor !== undefined && !this.isHeldMidFrame())
      throw new TickscopeError('cannot-undo', 'Undo and redo work in the present. Go back to it first.');
    if (history.onlyLooking)
      throw new TickscopeError('cannot-undo', `Step to the end of this frame first. ${history.onlyLooking}`);
    try {
      const thrown = history.undo.step(forward, history.cursor ?? Infinity, (label, run) => {
        history.edit(label, () => {
          run();
          return 'made';
        });
        return history.log.moments.last;
      });
      reportThrown(thrown, `${forward ? 'redo' : 'undo'}, which was made all the same`);
    } finally {
      history.fitUndo();
    }
  }

  private reverting(edit: (editor: WorldEditor) => unknown, { run: revert, values, keeps }: Revert): Change {
    const apply = (forward: boolean) => {
      const before = values();
      const thrown = this.attempt(forward ? edit : revert);
      if (sameItems(before, values())) reportFailure(thrown);
      return thrown;
    };
    return { bytes: valueBytes(keeps), apply };
  }

  private patching(patch: Patch): Change | undefined {
    if (patch.isEmpty) return undefined;
    const apply = (forward: boolean) => {
      let thrown: unknown[] = [];
      const failure = this.attempt((editor) => {
        thrown = this.applyPatch(patch, forward, editor);
      });
      reportFailure(failure);
      return thrown;
    };
    return { bytes: patch.bytes, apply };
  }

  /** Each step of undo names an entity by the key that it had then, so all of its earlier keys must map to the newest. */
  private applyPatch(patch: Patch, forward: boolean, editor: WorldEditor): unknown[] {
    const { renamed } = this;
    const before = new Map(renamed);
    const thrown = patch.apply(forward, this.adapter.reader, editor, renamed);
    const latest = new Map<EntityKey, EntityKey>();
    for (const [first, key] of renamed) if (before.get(first) !== key) latest.set(before.get(first) ?? first, key);
    for (const [first, key] of renamed) renamed.set(first, latest.get(key) ?? key);
    for (const [former, key] of latest) renamed.set(former, key);
    return thrown;
  }

  private get editor(): WorldEditor | undefined {
    const { editor } = this.adapter;
    return typeof editor === 'string' ? undefined : editor;
  }

  /** Runs the adapter's code, and gives the exception that ended it, if there was one. */
  private attempt(edit: (editor: WorldEditor) => unknown): [] | [unknown] {
    const { editor } = this.adapter;
    if (typeof editor === 'string') throw new TickscopeError('unsupported', editor);
    try {
      edit(editor);
      return [];
    } catch (error) {
      return [error];
    } finally {
      this.editor?.finish?.();
      this.adapter.poll?.();
    }
  }
}

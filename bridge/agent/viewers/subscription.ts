import { isTooLarge, type Outcome, toErrorInfo } from '../../protocol/messages.js';
import { WAIT_FACTOR } from '../job.js';
import type { LiveCells } from '../views/live-cells.js';
import type { View } from '../views/view.js';

/** Keeps track of what a viewer has been sent of one view, and works out what has changed since. */
export class Subscription {
  /** Before this time only a command refreshes the view, because it is costly or has asked for a slower rate. */
  nextRefreshAt = 0;
  private readonly open: () => View;
  private readonly takesDeltas: boolean;
  private view: View | undefined;
  /** The latest outcome, with the deltas since written into it. */
  private outcome: Outcome | undefined;
  /** The same as JSON, or undefined if it has had deltas. */
  private text: string | undefined;
  private structure = NaN;
  private cells: LiveCells | undefined;
  private hasSentPaths = false;

  constructor(open: () => View, takesDeltas: boolean) {
    this.open = open;
    this.takesDeltas = takesDeltas;
  }

  /** The JSON of an outcome or a delta, if the view has changed. */
  nextUpdate(): string | undefined {
    const structure = (this.takesDeltas ? this.view?.structure?.() : undefined) ?? NaN;
    const hasSameStructure = structure === this.structure;
    this.structure = structure;
    const changes = hasSameStructure ? this.cells?.changes() : undefined;
    if (changes) return changes.length > 0 ? this.deltaOf(changes) : undefined;
    const start = performance.now();
    const text = this.readWhole(hasSameStructure);
    const now = performance.now();
    this.nextRefreshAt = now + Math.max((now - start) * WAIT_FACTOR, this.view?.refreshMs ?? 0);
    return text;
  }

  close(): void {
    this.view?.close?.();
  }

  private deltaOf(changes: unknown[]): string {
    const cells = this.hasSentPaths ? undefined : this.cells?.paths;
    this.hasSentPaths = true;
    this.text = undefined;
    return JSON.stringify({ cells, delta: changes });
  }

  /** Finding the cells for deltas only pays if the world has kept its structure since the last refresh. */
  private readWhole(hasSameStructure: boolean): string | undefined {
    const before = this.text ?? JSON.stringify(this.outcome);
    this.cells = undefined;
    this.hasSentPaths = false;
    const outcome = this.read(hasSameStructure);
    if (outcome === undefined) return undefined;
    this.text = JSON.stringify(outcome);
    // A viewer is sent an error in place of this, and has nothing to apply a delta to.
    if (isTooLarge(this.text)) this.cells = undefined;
    this.outcome = this.cells && outcome;
    return this.text !== before || this.view?.isStream ? this.text : undefined;
  }

  /** A view that fails to open is tried again each time: the component it names may yet be defined. */
  private read(follow: boolean): Outcome | undefined {
    try {
      this.view ??= this.open();
      const value = this.view.read();
      if (value === undefined) return undefined;
      if (follow) this.cells = this.view.follow?.(value);
      return { value };
    } catch (error) {
      return { error: toErrorInfo(error) };
    }
  }
}

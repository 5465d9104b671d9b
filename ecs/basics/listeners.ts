/** A list of subscribers that may be added to or removed from while it is being walked. */
export class Listeners<T> {
  /** Replaced on every change, so a walk sees the list as it began. Skip those no longer `active`. */
  entries: readonly { readonly value: T; active: boolean }[] = [];
  private readonly changed: ((by: number) => void) | undefined;

  /** `changed` hears 1 for each arrival and -1 for each departure. */
  constructor(changed?: (by: number) => void) {
    this.changed = changed;
  }

  /** Returns the function that removes it again. */
  add(value: T, first = false): () => void {
    const entry = { value, active: true };
    this.entries = first ? [entry, ...this.entries] : [...this.entries, entry];
    this.changed?.(1);
    return () => {
      if (!entry.active) return;
      entry.active = false;
      this.entries = this.entries.filter((other) => other !== entry);
      this.changed?.(-1);
    };
  }

  forEach(visit: (value: T) => void): void {
    for (const entry of this.entries) if (entry.active) visit(entry.value);
  }
}

/** A list that is added to at one end and dropped from at either, whose items keep their numbers. */
export class Ring<T> {
  /** The number of the oldest item. */
  first: number;
  private items: (T | undefined)[];
  private dropped = 0;

  constructor(first = 0, items: readonly T[] = []) {
    this.first = first;
    this.items = [...items];
  }

  get length(): number {
    return this.items.length - this.dropped;
  }

  /** The number of the newest item. */
  get last(): number {
    return this.first + this.length - 1;
  }

  has(number: number): boolean {
    return number >= this.first && number <= this.last;
  }

  /** An item that the ring has. */
  at(number: number): T {
    return this.items[number - this.first + this.dropped] as T;
  }

  slice(from: number, to: number): T[] {
    return this.items.slice(from - this.first + this.dropped, to + 1 - this.first + this.dropped) as T[];
  }

  push(item: T): void {
    this.items.push(item);
  }

  pop(): T {
    return this.items.pop() as T;
  }

  shift(): T {
    const item = this.items[this.dropped] as T;
    this.items[this.dropped++] = undefined;
    this.first++;
    if (this.dropped > this.length) {
      this.items = this.items.slice(this.dropped);
      this.dropped = 0;
    }
    return item;
  }

  /** The number of the first item that passes a test which all later ones pass too, or one past the last. */
  search(test: (item: T) => boolean): number {
    let [low, high] = [this.first, this.last + 1];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (test(this.at(middle))) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

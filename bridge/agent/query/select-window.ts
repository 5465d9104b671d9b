/** Comparisons between two yields. They are few enough to be quick even before the engine has optimised the code. */
const STRIDE = 1024;

/**
 * Sorts `order` just enough that positions `start` up to `end` are as a full sort would leave them. It is a quicksort
 * that skips the parts outside that window, so a small window takes linear time. It yields now and then. No two items
 * may compare equal.
 */
export function* selectWindow(
  order: Uint32Array,
  start: number,
  end: number,
  compare: (a: number, b: number) => number,
): Generator<void> {
  const ranges = [[0, order.length - 1]];
  let work = 0;
  let seed = 1;
  for (let range = ranges.pop(); range !== undefined; range = ranges.pop()) {
    const [low, high] = range;
    if (low >= high || high < start || low >= end) continue;
    // A pseudo-random pivot keeps sorted input from being the worst case.
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
    const chosen = low + Math.floor((seed / 2 ** 32) * (high - low + 1));
    const pivot = order[chosen];
    order[chosen] = order[high];
    let split = low;
    for (let from = low; from < high; from += STRIDE) {
      const to = Math.min(high, from + STRIDE);
      split = partition(order, from, to, split, pivot, compare);
      work += to - from;
      if (work < STRIDE) continue;
      work = 0;
      yield;
    }
    order[high] = order[split];
    order[split] = pivot;
    ranges.push([low, split - 1], [split + 1, high]);
  }
}

function partition(
  order: Uint32Array,
  from: number,
  to: number,
  first: number,
  pivot: number,
  compare: (a: number, b: number) => number,
): number {
  let split = first;
  for (let i = from; i < to; i++) {
    const item = order[i];
    if (compare(item, pivot) >= 0) continue;
    order[i] = order[split];
    order[split++] = item;
  }
  return split;
}

import type { EntityKey, OwnNumbers, WorldAdapter, WorldReader } from '../../adapters/interface/adapter.js';
import { cellAt } from '../../history/snapshots/chunks.js';
import { SnapshotReader } from '../../history/snapshots/snapshot-reader.js';

/** Finds an entity by the number that the game knows it by, such as a bitecs id or a koota handle. */
export type FindByNumber = (number: number) => EntityKey | undefined;

/** A recording names its library but holds no handles. By library: how many low bits of a handle may be its slot. */
const SLOT_BITS = new Map([
  ['koota', [20]],
  ['bitecs 0.3', [31]],
  ['bitecs 0.4', [24, 22, 20, 18, 16]],
]);

const fits32Bits = (number: number) => number === (number | 0) || number === number >>> 0;

function holderOf(past: SnapshotReader, slot: number | undefined): EntityKey | undefined {
  const key = slot === undefined || slot < 0 ? undefined : cellAt(past.snapshot.index.keys, slot);
  return typeof key === 'number' && past.locate(key) ? key : undefined;
}

/** The entity that had the number's slot in the past, unless the live world shows that it had a different number. */
function findInPast(numbers: OwnNumbers, past: SnapshotReader, number: number): EntityKey | undefined {
  const living = numbers.keyOf(number);
  if (living !== undefined && past.locate(living)) return living;
  const slot = numbers.slotOf(number);
  const holder = holderOf(past, slot);
  if (holder === undefined || numbers.numberOf(holder) !== undefined) return undefined;
  // If a living entity has this number, an earlier one can only have had it too if the number includes no generation.
  return living === undefined || number === slot ? holder : undefined;
}

/** Returns a `FindByNumber` for `reader`, which reads the adapter's world as it is now or as it was. */
export function finderIn(
  adapter: Pick<WorldAdapter, 'reader'> & { engine?: string },
  reader: WorldReader,
): FindByNumber {
  const numbers = adapter.reader.ownNumbers;
  const { engine = 'tickscope' } = adapter;
  if (numbers === undefined && engine === 'tickscope')
    return (number) => (Number.isSafeInteger(number) && reader.locate(number) ? number : undefined);
  return (number) => {
    if (!fits32Bits(number)) return undefined;
    if (!(reader instanceof SnapshotReader)) return numbers?.keyOf(number);
    if (numbers) return findInPast(numbers, reader, number);
    const holders = SLOT_BITS.get(engine)?.map((bits) => holderOf(reader, number & (2 ** bits - 1)));
    return holders?.find((key) => key !== undefined);
  };
}

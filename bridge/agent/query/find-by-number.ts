import type { EntityKey, OwnNumbers, WorldAdapter, WorldReader } from '../../adapters/interface/adapter.js';
import { cellAt } from '../../history/snapshots/chunks.js';
import { SnapshotReader } from '../../history/snapshots/snapshot-reader.js';

/** Finds the entity for which the game holds a number. */
export type FindByNumber = (number: number) => EntityKey | undefined;

/** A recording names its library but holds no handles. These are the sizes that a handle's slot can have, in bits. */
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

/** Whoever had the number's slot then, unless the live world shows that it had another number. */
function findInPast(numbers: OwnNumbers, past: SnapshotReader, number: number): EntityKey | undefined {
  const living = numbers.keyOf(number);
  if (living !== undefined && past.locate(living)) return living;
  const slot = numbers.slotOf(number);
  const holder = holderOf(past, slot);
  if (holder === undefined || numbers.numberOf(holder) !== undefined) return undefined;
  // Only a number without a generation is shared by one entity after another.
  return living === undefined || number === slot ? holder : undefined;
}

/** Looks numbers up in `reader`, which is the adapter's world as it is now or as it was. */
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

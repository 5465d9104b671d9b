import { SLOT_MASK } from '../../bridge/history/snapshots/snapshot.js';
import { useStore } from '../state/store.js';

/** What bitecs or koota calls an entity whose id has been used before. Tickscope's own id then differs, so that the two lives are told apart. */
export function OwnId({ id }: { id: string }) {
  const engine = useStore((state) => state.world?.game.info.engine ?? '');
  const word = engine.startsWith('bitecs') ? 'eid' : engine === 'koota' ? 'id' : undefined;
  if (word === undefined || Number(id) <= SLOT_MASK) return null;
  return <span className="muted figure">{`${word} ${Number(id) & SLOT_MASK}`}</span>;
}

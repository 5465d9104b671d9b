import type { SyntheticEvent } from 'react';
import { useState } from 'react';
import { quoteName } from '../../../bridge/protocol/query/tokenize.js';
import { runCommand } from '../../state/actions/commands.js';
import { showQuery } from '../../state/actions/queries.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { useGame, useStore, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import type { Owner } from '../../values/value-row.js';
import { cloneEntity, componentMenu, entityMenu } from './entity-menus.js';

/** What a library calls the number that a game holds for an entity. */
const handleWordOf = (engine = '') =>
  engine === 'miniplex' ? 'world.id' : engine.startsWith('bitecs') ? 'eid' : 'handle';

/** Turns "Cannot read #12: the entity was despawned" into "The entity was despawned". */
const reasonIn = (message: string) => message.replace(/^.*?: (.)/, (_, letter) => letter.toUpperCase());

export const useSelectedEntityId = () => useStore((state) => state.entity);

/** One entity with its live values. Once it is gone, `data` keeps the last values seen, and `owner` is read-only. */
export function useEntityModel(id: string) {
  const { data, error } = useView('entity', { id, depth: 0, parts: true });
  const components = useLive((live) => live.components);
  const pinned = useStore((state) => state.compared);
  const engine = useGame()?.info.engine;
  const whyNoEdits = useWhyUnsupported('edit');
  const hasHistory = useWhyUnsupported('history') === undefined;
  const [wantsHistory, setWantsHistory] = useState(false);
  const gone = error?.code === 'dead-entity';
  const owner: Owner = {
    id,
    links: data?.links ?? [],
    numberLinks: data?.numberLinks,
    parts: data?.parts,
    readOnly: error !== undefined || whyNoEdits !== undefined,
  };
  return {
    data,
    fault: gone ? reasonIn(error.message) : error?.message,
    gone,
    owner,
    pinned,
    handleWord: handleWordOf(engine),
    whyNoEdits,
    hasHistory,
    isHistoryOpen: wantsHistory || gone,
    infoOf: (component: string) => components.find(({ name }) => name === component),
    toggleHistory: () => setWantsHistory(!wantsHistory),
    clone: () => cloneEntity(id),
    despawn: () => runCommand((game) => game.despawn(id)),
    /** With `target`, removes one pair of a relation. */
    removeComponent: (name: string, target?: string) => runCommand((game) => game.remove(id, name, target)),
    openEntityMenu: (event: SyntheticEvent) => entityMenu(id, event),
    openComponentMenu: (event: SyntheticEvent) =>
      componentMenu(data?.has ?? [], (added) => runCommand((game) => game.add(id, added)), event),
    showIncoming: (relation: string) => showQuery(`(${quoteName(relation)}, #${id})`),
    selectSystem,
  };
}

export type EntityModel = ReturnType<typeof useEntityModel>;

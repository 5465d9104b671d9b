import { setState } from '../store.js';

/** Shows the tree that `relation` makes, with every entity collapsed. */
export const chooseRelation = (relation: string) => setState({ tree: { relation, open: [] } });

/** Lists or hides an entity's children. */
export const setExpanded = (id: string, isExpanded: boolean) =>
  setState(({ tree }) => ({
    tree: { ...tree, open: [...tree.open.filter((other) => other !== id), ...(isExpanded ? [id] : [])] },
  }));

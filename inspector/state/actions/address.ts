import { setState } from '../store.js';

/** Sets the Game panel's page and the query from the address. A page that has moved there by itself is not reloaded. */
export const restorePageAndQuery = (page: string, query: string) =>
  setState(({ gamePage, movedPage }) => ({ gamePage: page === movedPage ? gamePage : page, query }));

/** Selects the entity that the address names, or none, and leaves the panels as they are. */
export const restoreSelection = (entity: string | undefined) => setState({ entity, marked: [] });

import type { StoreApi, UseBoundStore } from 'zustand';

/** A store that can be read, as a hook or with `getState`, and subscribed to. It has no `setState`. */
export interface ReadOnlyStore<State> extends Pick<StoreApi<State>, 'getState' | 'subscribe'> {
  (): State;
  <Part>(select: (state: State) => Part): Part;
}

/** The type in which a store is exported, so that the rest of the dashboard changes it only through named actions. */
export const readOnly = <State>(store: UseBoundStore<StoreApi<State>>): ReadOnlyStore<State> => store;

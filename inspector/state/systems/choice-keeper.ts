import type { SystemInfo } from '../../../bridge/client/index.js';
import type { SystemKey } from '../saved/saved-format.js';

/** Whether the user wants a system to run while paused. Null leaves it to Tickscope's guess. */
export type Choice = boolean | null;

export interface ChoicePlaces {
  recall(key: SystemKey): Choice;
  remember(key: SystemKey, choice: Choice): void;
  /** Tells the game. */
  apply(id: string, choice: boolean): void;
}

/**
 * Keeps the choices of what runs while paused, for one run of one world. It gives the function that hears each list of
 * systems. A system gets its remembered choice when it is first listed. After that the game is right, whichever viewer
 * has told it.
 */
export function choiceKeeper(world: string, places: ChoicePlaces): (systems: readonly SystemInfo[]) => void {
  const seen = new Map<string, Choice>();
  return (systems) => {
    for (const { id, name, site, always, alwaysIsChosen } of systems) {
      if (site === undefined || alwaysIsChosen === undefined) continue;
      const key = { world, file: site.file, system: name };
      const [before, now] = [seen.get(id), alwaysIsChosen ? always : null];
      seen.set(id, now);
      if (now === before) continue;
      const recalled = before === undefined && now === null ? places.recall(key) : undefined;
      if (recalled === undefined) places.remember(key, now);
      else if (recalled !== null) places.apply(id, recalled);
    }
  };
}

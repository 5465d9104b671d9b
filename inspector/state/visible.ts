import { useEffect } from 'react';

/**
 * What is on screen, for the checks of lessons: the panels in front, and the paths whose "Who changed this" card is
 * open.
 */
export const visible = { panels: [] as string[], writers: [] as string[] };

/** Lists `key` in `visible` while the component is mounted. Undefined lists nothing. */
export function useListAsVisible(list: keyof typeof visible, key: string | undefined): void {
  useEffect(() => {
    if (key === undefined) return undefined;
    visible[list].push(key);
    return () => void visible[list].splice(visible[list].indexOf(key), 1);
  }, [list, key]);
}

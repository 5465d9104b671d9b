import { useEffect } from 'react';

/** The ids of the panels that are in front, and the paths whose writers are listed. */
export const onShow = { panels: [] as string[], writers: [] as string[] };

/** Lists `key` in `onShow` while the component is mounted. Undefined lists nothing. */
export function useOnShow(list: keyof typeof onShow, key: string | undefined): void {
  useEffect(() => {
    if (key === undefined) return undefined;
    onShow[list].push(key);
    return () => void onShow[list].splice(onShow[list].indexOf(key), 1);
  }, [list, key]);
}

import { useEffect, useRef, useState } from 'react';
import { notify } from '../state/store.js';

/** Runs an editor's writes, and keeps the message of one that fails. */
export function useWrite() {
  const [fault, setFault] = useState<string>();
  const mounted = useRef(true);
  useEffect(() => {
    mounted.current = true;
    return () => {
      mounted.current = false;
    };
  }, []);

  /** Resolves to whether it worked. */
  const write = async (run: () => Promise<unknown>): Promise<boolean> => {
    try {
      await run();
      setFault(undefined);
      return true;
    } catch (error) {
      // The user may have moved on to another entity, and must still be told.
      if (mounted.current) setFault((error as Error).message);
      else notify(error);
      return false;
    }
  };
  return { fault, write, clear: () => setFault(undefined) };
}

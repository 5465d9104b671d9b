import { useEffect, useRef, useState } from 'react';
import { showError } from '../state/actions/notices.js';

const TOO_BRIEF_TO_READ_MS = 300;

/** Runs an editor's writes, and keeps the message of one that fails. */
export function useWrite() {
  const [fault, setFault] = useState<string>();
  const mounted = useRef(true);
  /** When the latest write failed. */
  const failure = useRef<{ error: unknown; at: number }>(undefined);
  useEffect(() => {
    mounted.current = true;
    return () => {
      mounted.current = false;
      // The click that caused the write also removed this editor, so its error is shown as a notice instead.
      if (failure.current && performance.now() - failure.current.at < TOO_BRIEF_TO_READ_MS)
        showError(failure.current.error);
    };
  }, []);

  /** Resolves to whether it worked. */
  const write = async (run: () => Promise<unknown>): Promise<boolean> => {
    try {
      failure.current = undefined;
      await run();
      setFault(undefined);
      return true;
    } catch (error) {
      // The user may have moved on to another entity, and must still be told.
      failure.current = { error, at: performance.now() };
      if (mounted.current) setFault((error as Error).message);
      else showError(error);
      return false;
    }
  };
  return { fault, write, clear: () => setFault(undefined) };
}

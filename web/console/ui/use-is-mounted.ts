import { useEffect, useRef } from 'react';

/** For what happens once the server answers, when the form that asked may have been closed. */
export function useIsMounted(): () => boolean {
  const isMounted = useRef(false);
  useEffect(() => {
    isMounted.current = true;
    return () => {
      isMounted.current = false;
    };
  }, []);
  return () => isMounted.current;
}

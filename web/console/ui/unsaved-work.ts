import { useEffect } from 'react';

/** Each tells whether it holds work that a reload or a sign-out would lose. */
const holders = new Set<() => boolean>();

export const hasUnsavedWork = (): boolean => [...holders].some((holds) => holds());

addEventListener('beforeunload', (event) => hasUnsavedWork() && event.preventDefault());

/** For work that outlasts its page, as the workbench's does. */
export function guardUnsavedWork(holds: () => boolean): void {
  holders.add(holds);
}

/** The addresses of the open forms that have changes. Such a form covers the links, but not the Back button. */
const forms = new Map<() => boolean, string>();

// Added when the module loads, and so before the router's listener.
addEventListener('popstate', (event) => {
  const [address] = forms.values();
  if (address === undefined || confirm('Leave, and discard your changes?')) return;
  event.stopImmediatePropagation();
  history.pushState(null, '', address);
});

/** For a form whose changes are lost when it closes. */
export function useUnsavedForm(hasChanges: boolean): void {
  useEffect(() => {
    if (!hasChanges) return;
    const holds = () => true;
    holders.add(holds);
    forms.set(holds, location.href);
    return () => {
      holders.delete(holds);
      forms.delete(holds);
    };
  }, [hasChanges]);
}

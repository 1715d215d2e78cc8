import { useEffect } from 'react';

/** Each tells whether it holds work that a reload or a sign-out would lose. */
const holders = new Set<() => boolean>();

export const hasUnsavedWork = (): boolean => [...holders].some((holds) => holds());

addEventListener('beforeunload', (event) => hasUnsavedWork() && event.preventDefault());

/** For work that outlasts its page, as the workbench's does. */
export function guardUnsavedWork(holds: () => boolean): void {
  holders.add(holds);
}

/** The addresses of the open forms that have changes. */
const forms = new Map<() => boolean, string>();

export const confirmLeaving = (): boolean => confirm('Leave, and discard your changes?');

// Added when the module loads, and so before the router's listener.
addEventListener('popstate', (event) => {
  const [address] = forms.values();
  // A link within the page, such as the skip link, fires this too.
  const isSamePage = address?.split('#')[0] === location.href.split('#')[0];
  if (address === undefined || isSamePage || confirmLeaving()) return;
  event.stopImmediatePropagation();
  history.pushState(null, '', address);
});

/** Whether the router will show another page in this tab. The browser itself asks before it unloads the console. */
function opensAnotherPage({ target, ctrlKey, metaKey, shiftKey, altKey }: MouseEvent): boolean {
  const link = target instanceof Element ? target.closest('a') : null;
  if (!link || link.target || ctrlKey || metaKey || shiftKey || altKey) return false;
  return link.href.startsWith(`${location.origin}/admin/`) && link.pathname !== location.pathname;
}

// Links alone, so that a form can still move on by itself once it has saved.
addEventListener(
  'click',
  (event) => {
    if (forms.size === 0 || !opensAnotherPage(event) || confirmLeaving()) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);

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

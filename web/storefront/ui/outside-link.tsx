import type { ReactNode } from 'react';
import { safeLink } from '../../safe-link';

/** Links to an address that a feed or a provider gave, unless it is this page, or no web page at all. */
export function OutsideLink({ url, children }: { url: string | null | undefined; children: ReactNode }) {
  const href = safeLink(url);
  return href && href !== location.href ? <a href={href}>{children}</a> : null;
}

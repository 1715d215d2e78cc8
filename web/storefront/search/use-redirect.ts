import { useEffect } from 'react';
import { useLocation } from 'wouter';
import { safeLink } from '../../safe-link';
import { MOUNT } from '../ui/location';

/** This app's own pages, which a rule means within the shopper's channel. */
const OWN_PAGE = /^\/(?:(?:browse|products|articles|orders)\/|(?:cart|checkout|account)?(?:[?#]|$))/;

/** Follows a rule's redirect, and tells whether it does. It replaces the search, so that Back is no trap. */
export function useRedirect(url: string | null | undefined): boolean {
  const [, navigate] = useLocation();
  const ownPage = url && OWN_PAGE.test(url) ? url : undefined;
  const target = safeLink(ownPage ? MOUNT + ownPage : url);
  const isLeaving = target !== undefined && target !== location.href;
  useEffect(() => {
    if (!isLeaving) return;
    if (ownPage) navigate(ownPage, { replace: true });
    else location.replace(target);
  }, [isLeaving, ownPage, target, navigate]);
  return isLeaving;
}

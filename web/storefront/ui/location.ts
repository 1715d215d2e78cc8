import { usePathname, useSearch } from 'wouter/use-browser-location';

/** Where the channel is mounted: `/eu`, or nothing. */
export const MOUNT = new URL(document.baseURI).pathname.replace(/\/$/, '');

/** The path below the mount, still escaped. The router's is half unescaped, which garbles a `%` or `/` in a value. */
export const usePath = (): string => usePathname().slice(MOUNT.length) || '/';

export const useParams = (): URLSearchParams => new URLSearchParams(useSearch());

/** The id in `/products/ID` and its like. */
export const useIdInPath = (): string => decodeURIComponent(usePath().split('/')[2] ?? '');

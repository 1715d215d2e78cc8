import { useSearchParams } from 'wouter';

interface ListAddress {
  readonly offset: number;
  filter(name: string): string;
  /** Goes back to the first page. */
  setFilter(name: string, value: string | null): void;
  setOffset(offset: number): void;
}

/** A list's filters and page, kept in the URL so that they survive opening one of its rows. */
export function useListAddress(): ListAddress {
  const [params, setParams] = useSearchParams();

  function set(name: string, value: string | null): void {
    const next = new URLSearchParams(params);
    next.delete('offset');
    if (value) next.set(name, value);
    else next.delete(name);
    setParams(next, { replace: true });
  }

  return {
    offset: Math.max(Number.parseInt(params.get('offset') ?? '', 10) || 0, 0),
    filter: (name) => params.get(name) ?? '',
    setFilter: set,
    setOffset: (offset) => set('offset', offset > 0 ? String(offset) : null),
  };
}

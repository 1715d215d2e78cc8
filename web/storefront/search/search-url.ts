import { useParams, usePath } from '../ui/location';

/** All that a search is made of. It lives in the URL, `/browse/color/Red?q=mug`, and so can be shared. */
export interface Search {
  readonly text: string;
  readonly facetPath: string;
  readonly sort: string;
  readonly page: number;
}

export function useSearch(): Search {
  const params = useParams();
  return {
    text: params.get('q') ?? '',
    facetPath: usePath().replace(/^\/(browse\/?)?/, ''),
    sort: params.get('sort') ?? '',
    page: Math.max(1, Number.parseInt(params.get('page') ?? '', 10) || 1),
  };
}

export function searchUrl({ text, facetPath, sort, page = 1 }: Partial<Search>): string {
  const params = new URLSearchParams();
  if (text) params.set('q', text);
  if (sort) params.set('sort', sort);
  if (page > 1) params.set('page', String(page));
  return (facetPath ? `/browse/${facetPath}` : '/') + (params.size > 0 ? `?${params}` : '');
}

import { type ReactNode, useEffect } from 'react';
import { Pager } from './pager';

export const PAGE_SIZE = 20;

export interface OffsetPagerProps {
  readonly label: string;
  readonly offset: number;
  readonly total: number;
  readonly pageSize?: number;
  onChange(offset: number): void;
}

/** A pager for a list that is asked for by offset and knows its total. */
export function OffsetPager({
  label,
  offset,
  total,
  pageSize = PAGE_SIZE,
  onChange,
}: OffsetPagerProps): ReactNode {
  // When the list shrinks, a page past its end would pass for an empty list.
  useEffect(() => {
    if (offset > 0 && offset >= total) onChange(Math.max(0, Math.ceil(total / pageSize) - 1) * pageSize);
  }, [offset, total, pageSize, onChange]);
  return (
    <Pager
      label={label}
      page={Math.floor(offset / pageSize) + 1}
      hasNext={offset + pageSize < total}
      onChange={(page) => onChange((page - 1) * pageSize)}
    />
  );
}

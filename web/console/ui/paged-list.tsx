import { Card } from '@mantine/core';
import type { ReactNode } from 'react';
import { OffsetPager, type OffsetPagerProps } from './offset-pager';

interface PagedListProps extends OffsetPagerProps {
  readonly whenEmpty: ReactNode;
  /** The rows of this page. */
  readonly children: ReactNode;
}

export function PagedList({ whenEmpty, children, ...pager }: PagedListProps): ReactNode {
  return (
    <>
      <Card p={0}>{pager.total > 0 ? children : whenEmpty}</Card>
      <OffsetPager {...pager} />
    </>
  );
}

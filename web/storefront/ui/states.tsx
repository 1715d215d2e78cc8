import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { SHOP_NAME } from './shop';

/** Names the page, on it and in the browser's tab. */
export function Heading({ children }: { children: string }) {
  return (
    <>
      <title>{`${children} · ${SHOP_NAME}`}</title>
      <h1>{children}</h1>
    </>
  );
}

export function ErrorMessage({ error }: { error: Error | null }) {
  if (!error) return null;
  return (
    <p role="alert" className="problem">
      {error.message}
    </p>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="stack message">
      <Heading>{title}</Heading>
      {children}
      <Link to="/">Browse the shop</Link>
    </div>
  );
}

/** The loading or error state of a page whose query has no data. */
export function Waiting({ query }: { query: UseQueryResult }) {
  if (!query.error) {
    return (
      <p role="status" className="message muted">
        Loading…
      </p>
    );
  }
  return (
    <Empty title="This page could not be loaded">
      <ErrorMessage error={query.error} />
      <button type="button" className="button" onClick={() => query.refetch()}>
        Try again
      </button>
    </Empty>
  );
}

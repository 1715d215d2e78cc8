import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUnsaved } from './drafts/unsaved-changes';

/** Without `--demo` or `--storefront`, `/` redirects to GraphiQL. */
async function hasStorefront(): Promise<boolean> {
  return (await fetch('/', { method: 'HEAD', redirect: 'manual', headers: { accept: 'text/html' } })).ok;
}

export function StorefrontLink({ text }: { text: string }): ReactNode {
  const { data: isServed } = useQuery({
    queryKey: ['storefront'],
    queryFn: hasStorefront,
    staleTime: 'static',
  });
  const { changes } = useUnsaved();
  if (!isServed) return null;
  return (
    <Button
      component="a"
      href={text ? `/?${new URLSearchParams({ q: text })}` : '/'}
      target="_blank"
      variant="default"
      rightSection={<ExternalLink size={14} />}
    >
      {changes.length > 0 ? 'Storefront, without unsaved changes' : 'See it in the storefront'}
    </Button>
  );
}

import { Anchor, Button, Card, Drawer, Group, Stack } from '@mantine/core';
import { useFocusReturn } from '@mantine/hooks';
import { SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { Pager } from '../ui/pager';
import { Empty } from '../ui/states';
import type { Saved } from './drafts/saved-rules';
import { Facets } from './facets';
import type { CardFragment, ResultsFragment, SearchPreviewInput } from './generated/workbench';
import { LockDialog } from './lock-dialog';
import { MissingProduct } from './missing-product';
import { ProductExplanation } from './product-explanation';
import { ProductGrid } from './product-grid';
import type { SearchState } from './search-state';
import { SearchSummary, SearchWarnings } from './search-summary';
import type { Tuning } from './tuning';
import classes from './workbench.module.css';

type Dialog = { readonly kind: 'lock' | 'why'; readonly card: CardFragment } | { readonly kind: 'missing' };

interface ResultsProps {
  readonly results: ResultsFragment;
  readonly search: SearchState;
  /** The search with its drafts. */
  readonly input: SearchPreviewInput;
  readonly saved: Saved;
  readonly tuning: Tuning;
}

function NothingFound({ search }: { search: SearchState }): ReactNode {
  const { text, category, filters, offset } = search.input;
  const isNarrowed = Boolean(text || category || offset || [filters ?? []].flat().length > 0);
  return (
    <Card>
      {isNarrowed ? (
        <Empty title="Shoppers find nothing here">
          Try fewer words or filters. If you expected a product, ask why it is missing.
        </Empty>
      ) : (
        <Empty title="This channel has no products yet">
          <Anchor component={Link} href="~/admin/catalog" inherit>
            Import a file in the catalog
          </Anchor>
        </Empty>
      )}
    </Card>
  );
}

export function Results({ results, search, input, saved, tuning }: ResultsProps): ReactNode {
  const [dialog, setDialog] = useState<Dialog>();
  const close = () => setDialog(undefined);
  useFocusReturn({ opened: dialog !== undefined });
  const { products, facets, total, offset, limit } = results;

  return (
    <div className={classes.columns}>
      <Facets facets={facets} search={search} />
      <Stack gap="sm">
        <Group justify="space-between" gap="xs">
          <SearchSummary results={results} />
          <Button
            variant="default"
            size="xs"
            leftSection={<SearchX size={14} />}
            onClick={() => setDialog({ kind: 'missing' })}
          >
            Why is a product missing?
          </Button>
        </Group>
        <SearchWarnings results={results} isSorted={search.get('sort') !== ''} />
        {products.length === 0 ? (
          <NothingFound search={search} />
        ) : (
          <ProductGrid
            products={products}
            total={total}
            tuning={tuning}
            onOpen={(kind, card) => setDialog({ kind, card })}
          />
        )}
        <Pager
          label="products"
          page={search.page}
          hasNext={offset + limit < total}
          onChange={(page) => {
            search.set({ page: String(page) });
            scrollTo({ top: 0 });
          }}
        />
      </Stack>

      {dialog?.kind === 'lock' && <LockDialog card={dialog.card} tuning={tuning} onClose={close} />}
      {dialog?.kind === 'why' && (
        <Drawer opened onClose={close} title="Why is it here?">
          <ProductExplanation productId={dialog.card.id} search={input} tuning={tuning} />
        </Drawer>
      )}
      {dialog?.kind === 'missing' && (
        <Drawer opened onClose={close} title="Why is a product missing?">
          <MissingProduct search={input} saved={saved} tuning={tuning} />
        </Drawer>
      )}
    </div>
  );
}

import { Badge, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { useQuery } from '../../api/hooks';
import { BackLink } from '../../ui/back-link';
import { counted } from '../../ui/format';
import { Page } from '../../ui/page';
import { Panel } from '../../ui/panel';
import { Picture } from '../../ui/picture';
import { Empty, Loaded } from '../../ui/states';
import { CatalogOfChannel, StoredProduct } from '../generated/catalog';
import { EditsPanel } from './edits-panel';
import { OffersPanel } from './offers-panel';
import { StockPanel } from './stock-panel';
import { pictureOf, readProduct, type ShownProduct, textOf } from './stored-product';
import { AttributeTable, VariantTable, variantIdsOf } from './view-tables';

const BACK = <BackLink href="/">Catalog</BackLink>;

function Details(shown: ShownProduct): ReactNode {
  const { id, catalog, product } = shown;
  const variants = variantIdsOf(product).length;
  return (
    <Page
      title={textOf(product.attributes.get('title')) || id}
      description="As it is stored, private attributes included."
      actions={BACK}
    >
      <Group wrap="nowrap">
        <Picture source={pictureOf(product)} size={112} />
        <Stack gap={6} miw={0}>
          <Text size="sm">
            <b>{id}</b> in the catalog “{catalog}”
          </Text>
          <Group gap="xs">
            <Badge>{counted(variants, 'variant')}</Badge>
            <Badge>{counted(product.views.size, 'view')}</Badge>
            {product.attributes.get('availability') === false && <Badge color="orange">Unavailable</Badge>}
          </Group>
        </Stack>
      </Group>
      <OffersPanel {...shown} />
      <StockPanel {...shown} />
      <EditsPanel {...shown} />
      {variants > 0 && (
        <Panel title="Variants">
          <VariantTable product={product} />
        </Panel>
      )}
      <Panel title="Attributes">
        <AttributeTable product={product} />
      </Panel>
    </Page>
  );
}

function InCatalog({ id, catalog }: { id: string; catalog: string }): ReactNode {
  return (
    <Loaded query={useQuery(StoredProduct, { id, catalog })}>
      {({ catalogRecord }) =>
        catalogRecord ? (
          <Details id={id} catalog={catalog} product={readProduct(catalogRecord)} />
        ) : (
          <Page title="Product" actions={BACK}>
            <Empty title="There is no such product">
              The catalog “{catalog}” has nothing with the id “{id}”.
            </Empty>
          </Page>
        )
      }
    </Loaded>
  );
}

function InChannel({ id, channel }: { id: string; channel: string }): ReactNode {
  return (
    <Loaded query={useQuery(CatalogOfChannel, { channel })}>
      {({ previewScope }) => <InCatalog id={id} catalog={previewScope.catalog} />}
    </Loaded>
  );
}

export function ProductPage(): ReactNode {
  const [params] = useSearchParams();
  const [id, channel] = [params.get('id') ?? '', params.get('channel')];
  return channel ? (
    <InChannel id={id} channel={channel} />
  ) : (
    <InCatalog id={id} catalog={params.get('catalog') ?? 'default'} />
  );
}

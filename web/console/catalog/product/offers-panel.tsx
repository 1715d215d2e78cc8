import { Badge, Checkbox, NativeSelect, SimpleGrid, Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useMutation } from '../../api/hooks';
import { DecimalInput } from '../../ui/decimal-input';
import { FormDialog } from '../../ui/form-dialog';
import { notifyDone } from '../../ui/notify';
import { Panel } from '../../ui/panel';
import { TableHead } from '../../ui/table-head';
import { WideTable } from '../../ui/wide-table';
import { EditProduct } from './generated/product';
import { ItemHeading } from './item-heading';
import { describePlace, effectiveOffer, inheritedPrice, ownOffer, type Place } from './offers';
import type { ShownProduct } from './stored-product';

const formatPrice = (price: number | null): string =>
  price?.toLocaleString(undefined, { minimumFractionDigits: 2, maximumFractionDigits: 6 }) ?? '';

function OfferDialog({
  id,
  catalog,
  product,
  place,
  onClose,
}: ShownProduct & { place: Place; onClose(): void }): ReactNode {
  // What the form opened with, so that a change made elsewhere meanwhile is refused and not overwritten.
  const [expected] = useState(() => ownOffer(product, place));
  const [offer, setOffer] = useState(expected);
  const edit = useMutation(EditProduct);
  const inherits = Boolean(place.variantId || place.view);
  const price = offer.price ?? inheritedPrice(product, place);
  const hasOwnPrices =
    !place.variantId && [...product.variants.values()].some((it) => it.attributes.has('price'));

  async function save(): Promise<void> {
    await edit.mutateAsync({ item: { productId: id, catalog, ...place }, set: offer, expected });
    notifyDone('The change is saved, and shoppers see it.');
    onClose();
  }

  return (
    <FormDialog
      title={describePlace(product, place)}
      description="This lasts until a feed replaces the product or gives these values, as every full feed does. To keep it, change it where the feed comes from too."
      submitLabel="Save"
      state={edit}
      onSubmit={save}
      onClose={onClose}
    >
      <SimpleGrid cols={2}>
        <DecimalInput
          data-autofocus
          label="Price"
          required={!inherits && !hasOwnPrices && expected.price !== null}
          placeholder={inherits ? 'Inherited' : undefined}
          error={offer.price === 0 && 'This makes it free.'}
          value={offer.price ?? undefined}
          onChange={(it) => setOffer({ ...offer, price: it ?? null })}
        />
        <DecimalInput
          label="Sale price"
          placeholder={inherits ? 'Inherited' : 'None'}
          error={
            offer.salePrice !== null &&
            offer.salePrice >= (price ?? Infinity) &&
            'It counts only below the price.'
          }
          value={offer.salePrice ?? undefined}
          onChange={(it) => setOffer({ ...offer, salePrice: it ?? null })}
        />
      </SimpleGrid>
      {hasOwnPrices && <Text size="sm">Variants with a price of their own keep it.</Text>}
      <Checkbox
        label="Shoppers can see and buy it"
        checked={offer.available ?? ownOffer(product, { variantId: place.variantId }).available ?? true}
        onChange={(event) => setOffer({ ...offer, available: event.currentTarget.checked })}
      />
    </FormDialog>
  );
}

/** The price and the visibility of the product and of each variant, one view at a time. */
export function OffersPanel(shown: ShownProduct): ReactNode {
  const { product } = shown;
  const [view, setView] = useState('');
  const [editing, setEditing] = useState<Place>();
  const variantIds = new Set([
    ...product.variants.keys(),
    ...(product.views.get(view)?.variants.keys() ?? []),
  ]);
  const places = [undefined, ...variantIds].map((variantId) => ({ variantId, view: view || undefined }));

  const views = product.views.size > 0 && (
    <NativeSelect
      size="xs"
      aria-label="View"
      data={[
        { value: '', label: 'Base' },
        ...Array.from(product.views.keys(), (it) => ({ value: it, label: `View “${it}”` })),
      ]}
      value={view}
      onChange={(event) => setView(event.currentTarget.value)}
    />
  );
  return (
    <Panel title="Prices and visibility" aside={views}>
      <WideTable label="Prices" minWidth={400}>
        <TableHead headings={['Item', 'Price', 'Sale price', 'Shoppers']} />
        <Table.Tbody>
          {places.map((place) => {
            const { price, salePrice, available } = effectiveOffer(product, place);
            const name = describePlace(product, { variantId: place.variantId });
            return (
              <Table.Tr key={place.variantId ?? ''}>
                <ItemHeading name={name} verb="Edit" onEdit={() => setEditing(place)} />
                <Table.Td>{formatPrice(price)}</Table.Td>
                <Table.Td>{formatPrice(salePrice)}</Table.Td>
                <Table.Td>
                  {available ? <Badge color="teal">Visible</Badge> : <Badge color="orange">Hidden</Badge>}
                </Table.Td>
              </Table.Tr>
            );
          })}
        </Table.Tbody>
      </WideTable>
      {editing && <OfferDialog {...shown} place={editing} onClose={() => setEditing(undefined)} />}
    </Panel>
  );
}

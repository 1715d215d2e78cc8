import { Link } from 'wouter';
import { safePicture } from '../../safe-link';
import type { CardFragment } from './generated/product';
import { Price } from './price';

type Image = { link: { href: string | null } | null } | null | undefined;

export const productUrl = (id: string, variant?: string | null): string =>
  `/products/${encodeURIComponent(id)}${variant ? `?${new URLSearchParams({ variant })}` : ''}`;

export const brandOf = ({ customAttrs }: Pick<CardFragment, 'customAttrs'>) =>
  customAttrs?.find((attribute) => attribute?.name === 'brand')?.values?.[0];

export function labelOf(field: string): string {
  if (field === 'purchasePrice') return 'Price';
  return field.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase());
}

/** The name is always beside it, so its alt text is empty. */
export function Picture({ image }: { image: Image }) {
  const source = safePicture(image?.link?.href);
  return source ? (
    <img className="picture" src={source} alt="" loading="lazy" />
  ) : (
    <span className="picture" />
  );
}

function Card({ item }: { item: CardFragment }) {
  // The first variant is the one that the search matched: the green one, under a filter for green.
  const matched = item.variants?.[0];
  return (
    <Link to={productUrl(item.itemId.id, matched?.master ? null : matched?.itemId.code)}>
      <Picture image={(matched ?? item).imageSet?.thumbnail} />
      <span className="muted">{brandOf(item)}</span>
      <h3>{item.displayName ?? item.itemId.id}</h3>
      <Price of={matched ?? item} />
    </Link>
  );
}

export function ProductGrid({ items }: { items: readonly CardFragment[] }) {
  return (
    <ul className="grid" aria-label="Products">
      {items.map((item) => (
        <li key={item.itemId.id}>
          <Card item={item} />
        </li>
      ))}
    </ul>
  );
}

import { Link } from 'wouter';
import { safePicture } from '../../safe-link';
import { reportClick } from '../graph/events';
import type { CardFragment } from './generated/product';
import { Price } from './price';

/** It opens a link in a new tab. The right button, which fires `auxclick` too, opens nothing. */
const MIDDLE_BUTTON = 1;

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

function Card({ item, onClick }: { item: CardFragment; onClick: () => void }) {
  // The first variant is the one that the search matched: the green one, under a filter for green.
  const matched = item.variants?.[0];
  return (
    <Link
      to={productUrl(item.itemId.id, matched?.master ? null : matched?.itemId.code)}
      onClick={onClick}
      onAuxClick={({ button }) => button === MIDDLE_BUTTON && onClick()}
    >
      <Picture image={(matched ?? item).imageSet?.thumbnail} />
      <span className="muted">{brandOf(item)}</span>
      <h3>{item.displayName ?? item.itemId.id}</h3>
      <Price of={matched ?? item} />
    </Link>
  );
}

interface GridProps {
  readonly items: readonly CardFragment[];
  readonly label?: string;
  /** The search that found the items, and how many stand on earlier pages. */
  readonly search?: { readonly text: string; readonly offset: number };
}

export function ProductGrid({ items, label = 'Products', search }: GridProps) {
  return (
    <ul className="grid" aria-label={label}>
      {items.map((item, at) => (
        <li key={item.itemId.id}>
          <Card
            item={item}
            onClick={() => reportClick(item.itemId.id, search?.text, search && search.offset + at + 1)}
          />
        </li>
      ))}
    </ul>
  );
}

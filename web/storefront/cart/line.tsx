import './cart.css';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { present } from '../graph/request';
import type { PriceFragment } from '../product/generated/product';
import { moneyOf } from '../product/price';
import { labelOf, Picture, productUrl } from '../product/product-grid';
import type { LineItemFragment } from './generated/cart';

interface Props {
  readonly item: LineItemFragment | null | undefined;
  readonly total: PriceFragment | null;
  readonly children: ReactNode;
}

/** A line of a cart or an order. */
export function Line({ item, total, children }: Props) {
  const options = item && 'varAttrs' in item ? present(item.varAttrs) : [];
  return (
    <li className="line">
      <Picture image={item?.imageSet?.thumbnail} />
      <div className="stack">
        <div>
          {item && (
            <Link to={productUrl(item.itemId.id, options.length > 0 ? item.itemId.code : null)}>
              {item.displayName ?? item.itemId.id}
            </Link>
          )}
          <p className="muted">
            {options.map(({ name, values }) => `${labelOf(name)}: ${values?.join(', ')}`).join(' · ')}
          </p>
        </div>
        {children}
      </div>
      <p>{moneyOf(total)?.displayValue}</p>
    </li>
  );
}

/** Rows without an amount are left out. */
export function Totals({ rows }: { rows: Record<string, string | null | undefined> }) {
  return (
    <dl className="totals">
      {Object.entries(rows).map(
        ([name, amount]) =>
          amount && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{amount}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

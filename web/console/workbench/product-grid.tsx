import { VisuallyHidden } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { MAX_POSITION } from '../rules/operations';
import type { CardFragment, RankedFragment } from './generated/workbench';
import { ProductCard } from './product-card';
import type { Tuning } from './tuning';
import classes from './workbench.module.css';

export const GRID_ID = 'ranked-products';

interface ProductGridProps {
  readonly products: readonly RankedFragment[];
  readonly total: number;
  readonly tuning: Tuning;
  onOpen(kind: 'lock' | 'why', card: CardFragment): void;
}

/** The cards in their order. One that is dragged onto another, or moved by key, is locked there. */
export function ProductGrid({ products, total, tuning, onOpen }: ProductGridProps): ReactNode {
  const [dragged, setDragged] = useState<RankedFragment>();
  const [announcement, announce] = useState('');
  const grid = useRef<HTMLOListElement>(null);
  const lastUsed = useRef<{ button: HTMLElement; index: number }>(undefined);

  // When an action takes a card off the page, the focus goes to the same button of the card in its place.
  useEffect(() => {
    const { button, index = 0 } = lastUsed.current ?? {};
    if (!button || button.isConnected) return;
    lastUsed.current = undefined;
    if (document.activeElement !== document.body) return;
    const card = grid.current?.children[Math.min(index, products.length - 1)];
    card?.querySelector<HTMLElement>(`[data-action="${button.dataset.action}"]`)?.focus();
  }, [products]);

  function moveTo({ card }: RankedFragment, wanted: number): number {
    const position = Math.max(1, Math.min(wanted, total, MAX_POSITION));
    tuning.act(card, { kind: 'lock', position });
    announce(`${card.title} is locked at position ${position}.`);
    return position;
  }

  return (
    <>
      <ol ref={grid} id={GRID_ID} tabIndex={-1} className={classes.grid} aria-label="Products">
        {products.map((product, index) => (
          <ProductCard
            key={product.card.id}
            product={product}
            tuning={tuning}
            onOpen={(kind) => onOpen(kind, product.card)}
            onMove={(position) => moveTo(product, position)}
            onUse={(button) => {
              lastUsed.current = { button, index };
            }}
            onDrag={(isDragging) => setDragged(isDragging ? product : undefined)}
            onDrop={dragged && dragged !== product ? () => moveTo(dragged, product.position) : undefined}
          />
        ))}
      </ol>
      <VisuallyHidden aria-live="polite">{announcement}</VisuallyHidden>
    </>
  );
}

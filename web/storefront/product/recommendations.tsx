import { useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { GetBoughtTogether } from './generated/product';
import { ProductGrid } from './product-grid';

/** Until there are enough orders the widget falls back to similar products, and the heading says which these are. */
export function Recommendations({ productId }: { productId: string }) {
  const widget = useGraph(GetBoughtTogether, { id: productId }).data?.findItemsByWidget;
  const items = present(widget?.items);
  if (items.length === 0) return null;
  const title = widget?.fallback ? 'Similar products' : 'Often bought together';
  return (
    <section className="stack recommendations">
      <h2>{title}</h2>
      <ProductGrid items={items} label={title} />
    </section>
  );
}

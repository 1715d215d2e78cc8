import './product.css';
import { useMutation } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import { reportCart } from '../graph/events';
import { useGraph } from '../graph/hooks';
import { present, request, succeeded } from '../graph/request';
import { useIdInPath, useParams } from '../ui/location';
import { Empty, ErrorMessage, Heading, Waiting } from '../ui/states';
import { AddToCart, GetProduct } from './generated/product';
import { plainText } from './plain-text';
import { Price } from './price';
import { brandOf, Picture, productUrl } from './product-grid';
import { Recommendations } from './recommendations';
import { VariantPicker } from './variant-picker';

const FEW_LEFT = 5;

function AddButton({ productId, itemId, soldOut }: { productId: string; itemId: string; soldOut: boolean }) {
  const add = useMutation({
    mutationFn: async () => succeeded((await request(AddToCart, { itemId })).addToCart),
    onSuccess: () => reportCart(productId),
  });
  return (
    <>
      <button
        type="button"
        className="button"
        disabled={soldOut}
        onClick={() => add.isPending || add.mutate()}
      >
        {soldOut ? 'Sold out' : 'Add to cart'}
      </button>
      <ErrorMessage error={add.error} />
      {add.isSuccess && (
        <p role="status" className="notice">
          Added. <Link to="/cart">View your cart</Link>
        </p>
      )}
    </>
  );
}

export function ProductPage() {
  const id = useIdInPath();
  const query = useGraph(GetProduct, { id });
  const code = useParams().get('variant');
  const [, navigate] = useLocation();
  if (!query.data) return <Waiting query={query} />;
  const item = query.data.findItemById;
  if (!item) return <Empty title="This product is not in the shop" />;

  const variants = present(item.variants);
  const variant =
    variants.find(({ itemId }) => itemId.code === code) ??
    variants.find(({ availability }) => availability?.inStock) ??
    variants[0];
  const offer = variant ?? item;
  const itemId = `${offer.itemId.id}___${offer.itemId.code}`;
  const left = variant?.availability?.availableQuantity ?? 0;

  return (
    <div className="stack">
      <div className="columns">
        <Picture image={offer.imageSet?.original} />
        <div className="stack product">
          <div>
            <p className="muted">{brandOf(item)}</p>
            <Heading>{item.displayName ?? id}</Heading>
          </div>
          <Price of={offer} />
          <p className="prose">{plainText(item.description)}</p>
          {variant && (
            <VariantPicker
              variants={variants}
              chosen={variant}
              onChoose={(it) => navigate(productUrl(id, it.itemId.code), { replace: true })}
            />
          )}
          {left > 0 && left <= FEW_LEFT && <p className="sale">Only {left} left</p>}
          <AddButton
            key={itemId}
            productId={item.itemId.id}
            itemId={itemId}
            soldOut={variant?.availability?.inStock === false}
          />
          {item.article && (
            <article className="stack panel">
              <h2>{item.article.title ?? 'From the journal'}</h2>
              <p>{item.article.description}</p>
              <Link to={`/articles/${encodeURIComponent(item.article.id)}`}>Read the article</Link>
            </article>
          )}
        </div>
      </div>
      <Recommendations productId={item.itemId.id} />
    </div>
  );
}

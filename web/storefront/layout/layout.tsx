import './layout.css';
import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import { GetCart } from '../cart/generated/cart';
import { GetCustomer } from '../graph/generated/session';
import { useGraph } from '../graph/hooks';
import { SearchBox } from '../search/search-box';
import { useParams, usePath } from '../ui/location';
import { IS_DEMO, SHOP_NAME } from '../ui/shop';
import { UnpaidOrders } from './unpaid-orders';

/** The demo's channels. Each mount has its own prices and cart, so moving to one loads the page anew. */
const REGIONS = { '/': 'United States ($)', '/eu/': 'Europe (€)', '/uk/': 'United Kingdom (£)' };

export function Layout({ children }: { children: ReactNode }) {
  const customer = useGraph(GetCustomer, {}).data?.getCurrentCustomer;
  const count = useGraph(GetCart, {}).data?.getCart?.totalQuantity ?? 0;
  const params = useParams();
  const main = useRef<HTMLElement>(null);

  // A new page resets the scroll position and the focus. A change of facets is not a new page.
  const page = `${usePath().replace(/^\/browse\/.*/, '/')} ${params.get('q')} ${params.get('page')}`;
  const shown = useRef(page);
  useEffect(() => {
    if (shown.current === page) return;
    shown.current = page;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page]);

  return (
    <>
      <header>
        <button type="button" className="skip button" onClick={() => main.current?.focus()}>
          Skip to content
        </button>
        <Link to="/" className="logo">
          {SHOP_NAME}
        </Link>
        <SearchBox key={params.get('q')} initial={params.get('q') ?? ''} />
        <nav aria-label="Account and cart">
          <Link to="/account">{customer ? 'Account' : 'Sign in'}</Link>
          <Link to="/cart">Cart {count > 0 && <span className="count">{count}</span>}</Link>
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        <UnpaidOrders />
        {children}
      </main>
      {IS_DEMO && (
        <footer className="row spread muted">
          <p>
            A sample storefront on <a href="graphql">Storegraph’s public graph</a>. Nothing here is for sale.
          </p>
          <nav aria-label="Regions" className="row">
            {Object.entries(REGIONS).map(([mount, name]) => (
              <a key={mount} href={mount}>
                {name}
              </a>
            ))}
          </nav>
        </footer>
      )}
    </>
  );
}

import './ui/base.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Route, Router, Switch } from 'wouter';
import { AccountPage } from './account/account-page';
import { CartPage } from './cart/cart-page';
import { CheckoutPage } from './checkout/checkout-page';
import { OrderPage } from './checkout/order-page';
import { cache } from './graph/hooks';
import { Layout } from './layout/layout';
import { ArticlePage } from './product/article-page';
import { ProductPage } from './product/product-page';
import { SearchPage } from './search/search-page';
import { MOUNT } from './ui/location';
import { Empty } from './ui/states';

const root = document.getElementById('root');
if (!root) throw new Error('The page has no #root.');

createRoot(root).render(
  <StrictMode>
    <QueryClientProvider client={cache}>
      <Router base={MOUNT}>
        <Layout>
          <Switch>
            <Route path="/" component={SearchPage} />
            <Route path="/browse/*?" component={SearchPage} />
            <Route path="/products/:id" component={ProductPage} />
            <Route path="/articles/:id" component={ArticlePage} />
            <Route path="/cart" component={CartPage} />
            <Route path="/checkout" component={CheckoutPage} />
            <Route path="/orders/:id" component={OrderPage} />
            <Route path="/account" component={AccountPage} />
            <Route>
              <Empty title="There is no such page" />
            </Route>
          </Switch>
        </Layout>
      </Router>
    </QueryClientProvider>
  </StrictMode>,
);

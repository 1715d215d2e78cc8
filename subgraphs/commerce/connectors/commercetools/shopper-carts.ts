import { z } from 'zod';
import type { AccessData } from '../../../../shared/auth/access-data.js';
import type { Scope } from '../../../../shared/channels/scope.js';
import { StoregraphError } from '../../../../shared/errors.js';
import { cartShape, type StoredCart } from './cart-shape.js';
import { hasCode } from './failures.js';
import { literal, type Project, type Request, retryOnConflict, type UpdateAction } from './project.js';

type CartId = string | null | undefined;

const WITH_CODES = { expand: 'discountCodes[*].discountCode' };

/** One shopper's carts. The calls carry their token, so the backend shows them nobody else's. */
export class ShopperCarts {
  readonly scope: Scope;
  readonly #project: Project;
  readonly #shopper: AccessData;

  constructor(project: Project, scope: Scope, shopper: AccessData) {
    this.scope = scope;
    this.#project = project;
    this.#shopper = shopper;
  }

  /** Without an id, the active cart in the channel's currency that changed last. */
  async find(id: CartId): Promise<StoredCart | undefined> {
    if (!id) return this.#current();
    if (!z.guid().safeParse(id).success) return undefined;
    return this.#call(cartShape, '/me/carts/{id}', { variables: { id } }).catch((error) => {
      if (hasCode(error, 'NOT_FOUND')) return undefined;
      throw error;
    });
  }

  async require(id: CartId): Promise<StoredCart> {
    const cart = await this.find(id);
    if (!cart) throw new StoregraphError('NOT_FOUND', 'There is no such cart.');
    return cart;
  }

  create(draft: {
    country?: string;
    customerEmail?: string;
    lineItems?: readonly object[];
  }): Promise<StoredCart> {
    const country = draft.country ?? this.#project.settings.country;
    return this.#call(cartShape, '/me/carts', { body: { ...draft, country, currency: this.scope.currency } });
  }

  update(id: CartId, plan: (cart: StoredCart) => UpdateAction[]): Promise<StoredCart> {
    return retryOnConflict(async () => {
      const cart = await this.#requireActive(id);
      const actions = plan(cart);
      if (actions.length === 0) return cart;
      const body = { version: cart.version, actions };
      return this.#call(cartShape, '/me/carts/{id}', { variables: { id: cart.id }, body });
    });
  }

  remove(id: CartId): Promise<StoredCart> {
    return retryOnConflict(async () => {
      const cart = await this.#requireActive(id);
      const request = { method: 'DELETE', variables: { id: cart.id }, query: { version: cart.version } };
      await this.#call(z.unknown(), '/me/carts/{id}', request);
      const totalPrice = { ...cart.totalPrice, units: 0 };
      const contents = {
        lineItems: [],
        customLineItems: [],
        discountCodes: [],
        shipping: [],
        shippingInfo: undefined,
      };
      return { ...cart, ...contents, cartState: 'Removed', totalPrice };
    });
  }

  async #requireActive(id: CartId): Promise<StoredCart> {
    const cart = await this.require(id);
    if (cart.cartState === 'Active') return cart;
    throw new StoregraphError(
      'CART_CLOSED',
      `This cart has been ${cart.cartState.toLowerCase()}. Start a new one.`,
    );
  }

  /** Not `/me/active-cart`, which knows nothing of currencies. */
  async #current(): Promise<StoredCart | undefined> {
    const where = `cartState = "Active" and origin = "Customer" and totalPrice(currencyCode = ${literal(this.scope.currency)})`;
    const query = { where, sort: 'lastModifiedAt desc', limit: 1, withTotal: false };
    return (await this.#call(z.object({ results: z.array(cartShape) }), '/me/carts', { query })).results[0];
  }

  #call<T>(schema: z.ZodType<T>, path: string, request: Request): Promise<T> {
    const query = { ...WITH_CODES, ...request.query };
    return this.#project.call(schema, path, { ...request, query, shopper: this.#shopper });
  }
}

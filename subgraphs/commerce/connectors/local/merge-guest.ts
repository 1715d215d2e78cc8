import type { Grant } from '../../../../shared/auth/tokens.js';
import { scopeForGroup } from '../../../../shared/channels/restricted-views.js';
import type { Store } from '../../../../shared/store.js';
import { adoptCart, type Cart, findCart, removed, saveCart } from '../../carts/cart-table.js';
import { mergeEntries } from '../../carts/entries.js';
import { capToStock, readPricedItems } from '../../carts/priced-items.js';
import type { SignInBody, SignInRequest } from '../../connector.js';
import { reassignPayments } from '../../payment-records/payment-table.js';
import type { ShopperContext } from '../../shopper-context.js';
import { reassignWishlists } from '../../wishlists/wishlist-table.js';

interface MergeOptions {
  /** Otherwise the customer's own cart is dropped. */
  readonly merge: boolean;
  /** Whether to cap quantities to the stock, which is known only for the channel of the sign-in. */
  readonly cap: boolean;
}

/** Merges into the guest's cart, because the storefront holds that cart's id, and maybe its draft order. */
async function mergeCart(
  customer: ShopperContext,
  guestCart: Cart,
  { merge, cap }: MergeOptions,
): Promise<void> {
  const own = await findCart(customer);
  if (own) await saveCart(customer, removed(own));
  await adoptCart(customer, guestCart.id);
  if (!own || !merge) return;

  const merged = mergeEntries(guestCart.entries, own.entries);
  const entries = cap ? capToStock(merged, await readPricedItems(customer, merged)) : merged;
  await saveCart(customer, {
    ...guestCart,
    entries,
    codes: guestCart.codes.length ? guestCart.codes : own.codes,
  });
}

async function mergeCarts(guest: ShopperContext, customerId: string, body: SignInBody): Promise<void> {
  const { scope } = guest;
  const { oldCartId, mergeWithExistingCustomerCart: merge } = body.authHint ?? {};
  const carts = guest.db.selectFrom('carts').where('shopper_id', '=', guest.shopperId);

  for (const { channel } of await carts.select('channel').distinct().execute()) {
    const there = { ...guest, scope: { ...scope, channel } };
    const named = oldCartId ? await findCart(there, oldCartId) : undefined;
    const cart = named?.state === 'ACTIVE' ? named : await findCart(there);
    const customer = { ...there, shopperId: customerId, customerId };
    const options = { merge: cart !== named || merge !== false, cap: channel === scope.channel };
    if (cart) await mergeCart(customer, cart, options);
  }
}

/** When a guest signs in, their carts, wishlists, payments and orders become the customer's. It is idempotent. */
export async function mergeGuest(
  { database, config }: Store,
  request: SignInRequest,
  grant: Grant,
): Promise<void> {
  const { previous, body } = request;
  const { customerId } = grant;
  if (!customerId || !previous || previous.customerId) return;

  const { shopperId } = previous;
  await database.write(async (db) => {
    await db.lock([shopperId, customerId]);
    const group = await db
      .selectFrom('customer_groups')
      .select('name')
      .where('customer_id', '=', customerId)
      .executeTakeFirst();
    const scope = scopeForGroup(config, request.scope, group?.name);
    await mergeCarts({ db, config, scope, shopperId }, customerId, body);
    await reassignWishlists(db, shopperId, customerId);
    await reassignPayments(db, shopperId, customerId);
    await db
      .updateTable('orders')
      .set({ shopper_id: customerId })
      .where('shopper_id', '=', shopperId)
      .execute();
  });
}

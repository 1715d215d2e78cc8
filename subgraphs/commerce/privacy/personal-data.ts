import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import { readAddressBook } from '../accounts/address-book.js';
import { customerOf, folded } from '../accounts/customers.js';
import { presentAdminOrder } from '../orders/admin-order.js';
import { findPerson, isOrderOf, type Person } from '../orders/customer-orders.js';
import type { Order } from '../orders/order.js';
import { orderOf } from '../orders/order-table.js';
import { presentAdminPayment, presentRefund } from '../payment-records/admin-payment.js';
import { allPayments, type PaymentRow } from '../payment-records/payment-table.js';
import { isListed, refundsOf } from '../payment-records/refund-tables.js';
import { isoTime } from '../rows.js';

/** Where one person's data lies. */
export interface PersonalRecords extends Person {
  /** The present address and the account's former ones, folded. */
  readonly emails: readonly string[];
  /** Drafts too. */
  readonly orders: readonly Order[];
  readonly payments: readonly PaymentRow[];
  /** The account, and each guest sign-in that gave the address. */
  readonly shopperIds: readonly string[];
}

/** A cart can have an address before it has a draft. It is in no column, so the guests' carts with one are read. */
async function guestsWithCarts(db: Queries, { email }: Person): Promise<string[]> {
  const carts = await db
    .selectFrom('carts')
    .select(['shopper_id', 'content'])
    .where('guest', '=', 1)
    .where('content', 'like', '%"email":%')
    .execute();
  return carts
    .filter(({ content }) => folded(JSON.parse(content).email ?? '') === email)
    .map((cart) => cart.shopper_id);
}

export async function findPersonalRecords(db: Queries, idOrEmail: string): Promise<PersonalRecords> {
  const person = await findPerson(db, idOrEmail);
  const { account } = person;
  const theirs = db.selectFrom('orders').where(isOrderOf(person));
  const orders = (await theirs.selectAll().orderBy('created_at').execute()).map(orderOf);
  const shopperIds = new Set([
    ...(account ? [account.id] : []),
    ...orders.map(({ shopperId }) => shopperId),
    ...(await guestsWithCarts(db, person)),
  ]);
  if (shopperIds.size === 0)
    throw new StoregraphError('NOT_FOUND', 'No account, order or cart has that id or email address.');
  const payments = await allPayments(db)
    .where((eb) =>
      eb('order_id', 'in', theirs.select('id')).or(
        eb('order_id', 'is', null).and('shopper_id', 'in', [...shopperIds]),
      ),
    )
    .orderBy('position')
    .execute();
  const former = await db
    .selectFrom('former_emails')
    .select('email_key')
    .where('customer_id', '=', account?.id ?? '')
    .execute();
  const emails = [person.email, ...former.map((row) => row.email_key)];
  return { ...person, emails, orders, payments, shopperIds: [...shopperIds] };
}

async function describeAccount(db: Queries, { account, emails }: PersonalRecords): Promise<object | null> {
  if (!account) return null;
  const group = await db
    .selectFrom('customer_groups')
    .select('name')
    .where('customer_id', '=', account.id)
    .executeTakeFirst();
  return {
    ...customerOf(account),
    createdAt: isoTime(account.created_at),
    group: group?.name,
    formerEmails: emails.filter((email) => email !== account.email_key),
    addresses: (await readAddressBook(db, account.id)).addresses,
    identities: await db
      .selectFrom('customer_identities')
      .select(['issuer', 'subject'])
      .where('customer_id', '=', account.id)
      .execute(),
  };
}

/** All that is stored of the person, less the secrets: password hashes, tokens and the keys of order links. */
export async function exportPersonalData(db: Queries, records: PersonalRecords): Promise<object> {
  const contentsOf = async (table: 'carts' | 'wishlists') =>
    (
      await db.selectFrom(table).select('content').where('shopper_id', 'in', records.shopperIds).execute()
    ).map(({ content }) => JSON.parse(content));
  const payments: object[] = [];
  for (const payment of records.payments) {
    const refunds = (await refundsOf(db, payment.id)).filter(isListed).map(presentRefund);
    payments.push({ ...presentAdminPayment(payment), refunds });
  }
  return {
    exportedAt: isoTime(Date.now()),
    account: await describeAccount(db, records),
    orders: records.orders.map(presentAdminOrder),
    payments,
    carts: await contentsOf('carts'),
    wishlists: await contentsOf('wishlists'),
  };
}

import type { Caller } from '../../../shared/auth/caller.js';
import type { Database } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import type { Operations } from '../connector.js';
import type { Address } from '../generated/graph.js';
import { respond } from '../mutation-response.js';
import { customerAccess, requireCustomer } from '../shopper-context.js';
import {
  addAddress,
  readAddressBook,
  removeAddress,
  setDefaultAddress,
  updateAddress,
} from './address-book.js';

type Edit = (db: Queries, customerId: string) => Promise<Address>;

export function addressOperations(database: Database): Operations {
  const edit = (caller: Caller, message: string, work: Edit) =>
    respond(message, async () => {
      const { customerId } = await requireCustomer(caller);
      return { address: await database.write((db) => work(db, customerId)) };
    });

  return {
    Query: {
      async getCurrentCustomerAddressGroup(_, __, caller) {
        const access = await customerAccess(caller);
        return access ? readAddressBook(database.read, access.customerId) : null;
      },
    },
    Mutation: {
      addCurrentCustomerAddress: (_, { addressInput }, caller) =>
        edit(caller, 'The address was added.', (db, owner) => addAddress(db, owner, addressInput)),
      updateCurrentCustomerAddress: (_, { addressInput }, caller) =>
        edit(caller, 'The address was changed.', (db, owner) => updateAddress(db, owner, addressInput)),
      removeCurrentCustomerAddress: (_, { addressId }, caller) =>
        edit(caller, 'The address was removed.', (db, owner) => removeAddress(db, owner, addressId)),
      setCurrentCustomerDefaultBillingAddress: (_, { addressId }, caller) =>
        edit(caller, 'This is now your billing address.', (db, owner) =>
          setDefaultAddress(db, owner, addressId, 'billingAddress'),
        ),
      setCurrentCustomerDefaultShippingAddress: (_, { addressId }, caller) =>
        edit(caller, 'This is now your shipping address.', (db, owner) =>
          setDefaultAddress(db, owner, addressId, 'shippingAddress'),
        ),
    },
  };
}

import { randomUUID } from 'node:crypto';
import type { Caller } from '../../../../shared/auth/caller.js';
import { StoregraphError } from '../../../../shared/errors.js';
import { type AddressFields, parseAddress } from '../../accounts/address-form.js';
import type { Operations } from '../../connector.js';
import type { Address, AddressGroup, AddressInput } from '../../generated/graph.js';
import { respond } from '../../mutation-response.js';
import { customerAccess, requireCustomer } from '../../shopper-context.js';
import {
  readCustomer,
  type StoredAddress,
  type StoredCustomer,
  updateCustomer,
  withoutNulls,
} from './customer-shape.js';
import type { Project, UpdateAction } from './project.js';

/** How an action names an address. One that is being added has no id yet, and goes by a key of ours. */
type Selector = { readonly addressId: string } | { readonly addressKey: string };

function find({ addresses }: StoredCustomer, selector: Selector): StoredAddress {
  const address = addresses.find(({ id, key }) =>
    'addressId' in selector ? id === selector.addressId : key === selector.addressKey,
  );
  if (!address) throw new StoregraphError('NOT_FOUND', 'That address is not in your address book.');
  return address;
}

function present(customer: StoredCustomer, address: StoredAddress): Address {
  return {
    ...address,
    streetAddress: [address.streetName, address.streetNumber].filter(Boolean).join(' ') || null,
    billingAddress: customer.billingAddressIds.includes(address.id),
    shippingAddress: customer.shippingAddressIds.includes(address.id),
    readOnly: false,
  };
}

function presentBook(customer: StoredCustomer): AddressGroup {
  const addresses = customer.addresses.map((address) => present(customer, address));
  return {
    id: customer.id,
    addresses,
    defaultBillingAddress: addresses.find(({ id }) => id === customer.defaultBillingAddressId),
    defaultShippingAddress: addresses.find(({ id }) => id === customer.defaultShippingAddressId),
  };
}

/** The backend has no middle name, and keeps the uses on the customer. */
function stored({
  streetAddress,
  middleName,
  billingAddress,
  shippingAddress,
  readOnly,
  ...rest
}: AddressFields) {
  return withoutNulls({ ...rest, streetName: streetAddress });
}

function planAddressUses(selector: Selector, wanted: AddressFields, now?: Address): UpdateAction[] {
  const uses = [
    ['billingAddress', 'BillingAddressId'],
    ['shippingAddress', 'ShippingAddressId'],
  ] as const;
  return uses
    .filter(([use]) => wanted[use] !== (now?.[use] ?? false))
    .map(([use, name]) => ({ action: `${wanted[use] ? 'add' : 'remove'}${name}`, ...selector }));
}

function planAddition(addressKey: string, input: AddressInput): UpdateAction[] {
  const fields = parseAddress(input);
  return [
    { action: 'addAddress', address: { ...stored(fields), key: addressKey } },
    ...planAddressUses({ addressKey }, fields),
  ];
}

function planChange(customer: StoredCustomer, selector: Selector, input: AddressInput): UpdateAction[] {
  const before = find(customer, selector);
  const shown = present(customer, before);
  const fields = parseAddress({ ...shown, ...input });
  // A street that is shown as one line is stored in two parts, which stay apart until the line changes.
  const { streetName, streetNumber } = before;
  const street =
    (fields.streetAddress ?? null) === shown.streetAddress
      ? { streetName, streetNumber }
      : { streetNumber: undefined };
  const address = { ...before, ...stored(fields), ...street };
  return [{ action: 'changeAddress', ...selector, address }, ...planAddressUses(selector, fields, shown)];
}

export function addressOperations(project: Project): Operations {
  const edit = (
    caller: Caller,
    message: string,
    selector: Selector,
    plan: (customer: StoredCustomer) => UpdateAction[],
  ) =>
    respond(message, async () => {
      const { before, after } = await updateCustomer(project, await requireCustomer(caller), plan);
      const holder = after.addresses.length < before.addresses.length ? before : after;
      return { address: present(holder, find(holder, selector)) };
    });

  const act =
    (action: string, message: string) => (_: unknown, selector: { addressId: string }, caller: Caller) =>
      edit(caller, message, selector, (customer) => [{ action, addressId: find(customer, selector).id }]);

  return {
    Query: {
      async getCurrentCustomerAddressGroup(_, __, caller) {
        const shopper = await customerAccess(caller);
        return shopper ? presentBook(await readCustomer(project, shopper)) : null;
      },
    },
    Mutation: {
      addCurrentCustomerAddress(_, { addressInput }, caller) {
        const addressKey = randomUUID();
        return edit(caller, 'The address was added.', { addressKey }, () =>
          planAddition(addressKey, addressInput),
        );
      },
      updateCurrentCustomerAddress(_, { addressInput }, caller) {
        const selector = { addressId: addressInput.id ?? '' };
        return edit(caller, 'The address was changed.', selector, (it) =>
          planChange(it, selector, addressInput),
        );
      },
      removeCurrentCustomerAddress: act('removeAddress', 'The address was removed.'),
      setCurrentCustomerDefaultBillingAddress: act(
        'setDefaultBillingAddress',
        'This is now your billing address.',
      ),
      setCurrentCustomerDefaultShippingAddress: act(
        'setDefaultShippingAddress',
        'This is now your shipping address.',
      ),
    },
  };
}

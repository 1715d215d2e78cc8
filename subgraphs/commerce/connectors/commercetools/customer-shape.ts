import { z } from 'zod';
import type { AccessData } from '../../../../shared/auth/access-data.js';
import { type Project, retryOnConflict, type UpdateAction } from './project.js';

const text = z.string().optional();

/** Loose, so that changing an address keeps the fields that the graph does not have. */
const addressShape = z.looseObject({
  id: z.string(),
  key: text,
  country: z.string(),
  firstName: text,
  lastName: text,
  company: text,
  streetName: text,
  streetNumber: text,
  additionalStreetInfo: text,
  postalCode: text,
  city: text,
  state: text,
  phone: text,
});

export const customerShape = z.object({
  id: z.string(),
  version: z.number(),
  email: z.string(),
  firstName: text,
  middleName: text,
  lastName: text,
  title: text,
  salutation: text,
  companyName: text,
  dateOfBirth: text,
  addresses: z.array(addressShape).default([]),
  billingAddressIds: z.array(z.string()).default([]),
  shippingAddressIds: z.array(z.string()).default([]),
  defaultBillingAddressId: text,
  defaultShippingAddressId: text,
});

export type StoredAddress = z.infer<typeof addressShape>;
export type StoredCustomer = z.infer<typeof customerShape>;

/** The backend takes an absent field for an empty one. */
export const withoutNulls = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? undefined]));

export const readCustomer = (project: Project, shopper: AccessData): Promise<StoredCustomer> =>
  project.call(customerShape, '/me', { shopper });

export function updateCustomer(
  project: Project,
  shopper: AccessData,
  plan: (customer: StoredCustomer) => UpdateAction[],
): Promise<{ before: StoredCustomer; after: StoredCustomer }> {
  return retryOnConflict(async () => {
    const before = await readCustomer(project, shopper);
    const body = { version: before.version, actions: plan(before) };
    const after =
      body.actions.length > 0 ? await project.call(customerShape, '/me', { shopper, body }) : before;
    return { before, after };
  });
}

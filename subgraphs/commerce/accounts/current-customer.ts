import type { AccessData } from '../../../shared/auth/access-data.js';
import type { Caller } from '../../../shared/auth/caller.js';
import { StoregraphError } from '../../../shared/errors.js';

export type CustomerAccess = AccessData & { readonly customerId: string };

/** Undefined for a guest, with or without a token. */
export async function customerAccess(caller: Caller): Promise<CustomerAccess | undefined> {
  if (!caller.access) return undefined;
  const { customerId, ...access } = await caller.requireAccess();
  return customerId === undefined ? undefined : { ...access, customerId };
}

/** A guest is FORBIDDEN: on UNAUTHENTICATED the storefront client would refresh its token to no end. */
export async function requireCustomer(caller: Caller): Promise<CustomerAccess> {
  const access = await customerAccess(caller);
  if (!access) throw new StoregraphError('FORBIDDEN', 'Sign in to your account first.');
  return access;
}

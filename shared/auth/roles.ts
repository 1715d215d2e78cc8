import { StoregraphError } from '../errors.js';

export const ROLES = ['admin', 'feed', 'metrics', 'author', 'editor', 'merchandiser', 'orders'] as const;
export type Role = (typeof ROLES)[number];

/** The holder of an admin key. */
export interface Admin {
  readonly name: string;
  readonly role: Role;
}

/** The role `admin` may do everything, and an editor whatever an author may. */
export function hasRole({ role }: Admin, allowed: readonly Role[]): boolean {
  return role === 'admin' || allowed.includes(role) || (role === 'editor' && allowed.includes('author'));
}

export function requireRole(admin: Admin, allowed: readonly Role[]): void {
  if (hasRole(admin, allowed)) return;
  const needed = [...new Set([...allowed, 'admin'])].join(' or ');
  throw new StoregraphError(
    'FORBIDDEN',
    `This needs the role ${needed}; the key has the role ${admin.role}.`,
  );
}

import { createContext, use } from 'react';
import type { IdentityQuery, Role } from './generated/identity';

export type Admin = IdentityQuery['me'];

export const AdminContext = createContext<Admin | undefined>(undefined);

/** As on the server: `admin` may do everything, and an editor whatever an author may. */
export function hasRole({ role }: Admin, allowed: readonly Role[]): boolean {
  return role === 'admin' || allowed.includes(role) || (role === 'editor' && allowed.includes('author'));
}

/** Who is signed in. */
export function useAdmin(): Admin {
  const admin = use(AdminContext);
  if (!admin) throw new Error('useAdmin needs a signed-in console around it.');
  return admin;
}

export const useHasRole = (...allowed: Role[]): boolean => hasRole(useAdmin(), allowed);

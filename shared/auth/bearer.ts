/**
 * The credential in an `authorization` header. The storefront client doubles the `Bearer` prefix when it
 * refreshes, and some feed exporters leave it out, so any number of prefixes is accepted.
 */
export function bearerOf(authorization: string | undefined): string | undefined {
  return authorization?.replace(/^\s*(bearer(\s+|$))*/i, '').trim() || undefined;
}

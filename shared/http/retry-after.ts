import type { OutboundResponse } from './outbound.js';

/** The pause that an answer asks for in `Retry-After`, as seconds or as a date (RFC 9110, section 10.2.3). Else zero. */
export function retryAfterOf({ headers }: OutboundResponse<unknown>): number {
  const value = headers['retry-after']?.[0] ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Math.ceil(Number(value) * 1000);
  // The obsolete asctime form names no zone, and means GMT like the others.
  const date = Date.parse(/:\d\d \d{4}$/.test(value) ? `${value} GMT` : value);
  return Math.max(0, date - Date.now()) || 0;
}
